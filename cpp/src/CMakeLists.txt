# One folder a layer; each uses only those before it.
add_library(panelroots_core STATIC
  simd/dispatch.cpp
  panel/defaults.cpp
  panel/execution.cpp
  panel/options.cpp
  panel/panel.cpp
  panel/prepare.cpp
  linalg/dense.cpp
  linalg/least_squares.cpp
  regression/adf.cpp
  regression/correlation.cpp
  regression/covariates.cpp
  regression/factors.cpp
  regression/lag_choice.cpp
  regression/long_run.cpp
  regression/series.cpp
  regression/stability.cpp
  distributions/classical.cpp
  distributions/published.cpp
  distributions/quantile_curve.cpp
  distributions/surfaces.cpp
  statistic/laws.cpp
  statistic/pooling.cpp
  statistic/statistic.cpp
  statistic/unit_table.cpp
  simulation/bootstrap.cpp
  simulation/gaussian.cpp
  simulation/processes.cpp
  simulation/profile.cpp
  simulation/random.cpp
  simulation/signed_null.cpp
  simulation/signs.cpp
  inference/cache.cpp
  inference/engine.cpp
  inference/replication.cpp
  inference/unit_laws.cpp
  unitroot/averages.cpp
  unitroot/breitung.cpp
  unitroot/cadf.cpp
  unitroot/cips.cpp
  unitroot/common_trends.cpp
  unitroot/each_unit.cpp
  unitroot/factor_test.cpp
  unitroot/fisher.cpp
  unitroot/hadri.cpp
  unitroot/harris_tzavalis.cpp
  unitroot/hartung.cpp
  unitroot/ips.cpp
  unitroot/llc.cpp
  unitroot/moon_perron.cpp
  unitroot/nonlinear_iv.cpp
  unitroot/panic.cpp
  unitroot/point_optimal.cpp
  unitroot/single_series.cpp
  unitroot/smith.cpp
  unitroot/suradf.cpp
  dependence/cd.cpp
  dependence/factor_count.cpp
  dependence/granger.cpp
  cointegration/estimators.cpp
  cointegration/kao.cpp
  cointegration/mccoskey_kao.cpp
  cointegration/pedroni.cpp
  cointegration/standardised.cpp
  cointegration/system.cpp
  cointegration/westerlund.cpp
)
add_library(panelroots::core ALIAS panelroots_core)
set_target_properties(panelroots_core PROPERTIES
  EXPORT_NAME core UNITY_BUILD ${PANELROOTS_UNITY} UNITY_BUILD_BATCH_SIZE 18)
target_compile_features(panelroots_core PUBLIC cxx_std_17)
target_include_directories(panelroots_core
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
# No public header uses Eigen, so programs that embed the library do not need it.
target_link_libraries(panelroots_core PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> PUBLIC Threads::Threads)
target_compile_definitions(panelroots_core PRIVATE EIGEN_MPL2_ONLY)

if(NOT PANELROOTS_UNITY)
  target_precompile_headers(panelroots_core PRIVATE <Eigen/Core> <functional> <memory> <thread>)
endif()

function(panelroots_add_kernels isa)
  add_library(panelroots_${isa} OBJECT simd/dense.cpp simd/lanes.cpp simd/normals.cpp)
  target_include_directories(panelroots_${isa} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(panelroots_${isa} PRIVATE PANELROOTS_ISA=${isa})
  target_compile_options(panelroots_${isa} PRIVATE ${ARGN})
  target_sources(panelroots_core PRIVATE $<TARGET_OBJECTS:panelroots_${isa}>)
endfunction()

set_source_files_properties(simd/dense.cpp simd/lanes.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
set_source_files_properties(simd/normals.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
panelroots_add_kernels(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  panelroots_add_kernels(avx2 -mavx2 -mfma)
  panelroots_add_kernels(avx512 -mavx512f -mavx512dq -mavx512vl -mfma)
  target_compile_definitions(panelroots_core PRIVATE PANELROOTS_X86_DISPATCH)
endif()
