# One folder a layer; each uses only those before it.
add_library(panelroots_core STATIC
  simd/dispatch.cpp
  runtime/cpu_quota.cpp
  runtime/execution.cpp
  runtime/memory.cpp
  runtime/thread_pool.cpp
  panel/defaults.cpp
  panel/demeaned.cpp
  panel/drift.cpp
  panel/options.cpp
  panel/panel.cpp
  panel/prepare.cpp
  panel/screening.cpp
  linalg/basis.cpp
  linalg/dense.cpp
  linalg/lanczos.cpp
  linalg/least_squares.cpp
  linalg/sine_transform.cpp
  series/fault.cpp
  series/panel.cpp
  series/rows.cpp
  regression/adf.cpp
  regression/correlation.cpp
  regression/covariates.cpp
  regression/deterministic.cpp
  regression/factors.cpp
  regression/lag_choice.cpp
  regression/level_effect.cpp
  regression/long_run.cpp
  regression/regression.cpp
  regression/series.cpp
  regression/stability.cpp
  regression/unit_screening.cpp
  distributions/averaged.cpp
  distributions/classical.cpp
  distributions/kpss_limit.cpp
  distributions/published.cpp
  distributions/quantile_curve.cpp
  distributions/random.cpp
  distributions/surfaces.cpp
  statistic/distributions.cpp
  statistic/pooling.cpp
  statistic/shrinkage.cpp
  statistic/statistic.cpp
  statistic/unit_table.cpp
  null/assembly.cpp
  null/bootstrap.cpp
  null/changes.cpp
  null/dynamics.cpp
  null/fitted_null.cpp
  null/held.cpp
  null/levels.cpp
  null/library.cpp
  null/likelihood.cpp
  null/links.cpp
  null/recursion.cpp
  null/signed_null.cpp
  processes/gaussian.cpp
  processes/like_data.cpp
  processes/nuisance.cpp
  processes/papers.cpp
  inference/attribution.cpp
  inference/cache.cpp
  inference/draws.cpp
  inference/engine.cpp
  inference/multiple_testing.cpp
  inference/null_choice.cpp
  inference/packs.cpp
  inference/replication.cpp
  inference/signed_packs.cpp
  inference/stopping.cpp
  inference/unit_distributions.cpp
  unitroot/averaged_distributions.cpp
  unitroot/averages.cpp
  unitroot/breitung.cpp
  unitroot/cadf.cpp
  unitroot/cips.cpp
  unitroot/cips_programs.cpp
  unitroot/common_trends.cpp
  unitroot/each_unit.cpp
  unitroot/factor_test.cpp
  unitroot/fisher.cpp
  unitroot/gsadf.cpp
  unitroot/hadri.cpp
  unitroot/harris_tzavalis.cpp
  unitroot/hartung.cpp
  unitroot/idiosyncratic.cpp
  unitroot/ips.cpp
  unitroot/kpss.cpp
  unitroot/kpss_mean.cpp
  unitroot/llc.cpp
  unitroot/moon_perron.cpp
  unitroot/nonlinear_iv.cpp
  unitroot/panic.cpp
  unitroot/panicca.cpp
  unitroot/point_optimal.cpp
  unitroot/single_series.cpp
  unitroot/smith.cpp
  unitroot/suradf.cpp
  unitroot/union.cpp
  breaks/date_search.cpp
  breaks/fourier_kpss.cpp
  breaks/karavias_tzavalis.cpp
  breaks/minimum_t.cpp
  breaks/null_breaks.cpp
  breaks/panel_kpss.cpp
  breaks/partition.cpp
  breaks/regimes.cpp
  dependence/cd.cpp
  dependence/cd_variants.cpp
  dependence/dumitrescu_hurlin.cpp
  dependence/factor_count.cpp
  dependence/granger.cpp
  cointegration/cce_cointegration.cpp
  cointegration/engle_granger.cpp
  cointegration/johansen.cpp
  cointegration/kao.cpp
  cointegration/mccoskey_kao.cpp
  cointegration/pedroni.cpp
  cointegration/purged_relation.cpp
  cointegration/slope_homogeneity.cpp
  cointegration/standardised.cpp
  cointegration/system.cpp
  cointegration/variance_ratio.cpp
  cointegration/westerlund.cpp
  estimation/ardl.cpp
  estimation/autoregression.cpp
  estimation/bootstrap.cpp
  estimation/design.cpp
  estimation/error_model.cpp
  estimation/persistence.cpp
  estimation/pmg.cpp
  estimation/slopes.cpp
  estimation/static_regressions.cpp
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

# The kernels are compiled once for each instruction set. These may fuse a product with a sum:
set(kernels
  simd/break_scan.cpp
  simd/dense.cpp
  simd/eliminate.cpp
  simd/row_summary.cpp
  simd/series.cpp
)
# These must round alike on every processor:
set(exact_kernels simd/normals.cpp)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  if(MSVC)
    set(clang_cl /clang:)
  endif()
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS ${clang_cl}-ffp-contract=fast)
  set_source_files_properties(${exact_kernels} PROPERTIES COMPILE_OPTIONS ${clang_cl}-ffp-contract=off)
  # Asks the compiler, since the machine's name is wrong in cross and universal builds.
  include(CheckCXXSourceCompiles)
  check_cxx_source_compiles("#ifndef __x86_64__\n#error\n#endif\nint main() {}" PANELROOTS_X86_64)
endif()

function(panelroots_kernel_objects target isa)
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${kernels} ${exact_kernels})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE PANELROOTS_ISA=${isa})
endfunction()

function(panelroots_add_kernels isa)
  panelroots_kernel_objects(panelroots_${isa} ${isa})
  target_compile_options(panelroots_${isa} PRIVATE ${ARGN})
  target_sources(panelroots_core PRIVATE $<TARGET_OBJECTS:panelroots_${isa}>)
endfunction()

panelroots_add_kernels(baseline)
if(PANELROOTS_X86_64)
  if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set(unaligned -Wa,-muse-unaligned-vector-move)  # GCC bug 54412 misaligns AVX values on the stack
  endif()
  panelroots_add_kernels(avx2 -mavx2 -mfma ${unaligned})
  panelroots_add_kernels(avx512 -mavx512f -mavx512dq -mavx512vl -mfma ${unaligned})
  target_compile_definitions(panelroots_core PRIVATE PANELROOTS_X86_DISPATCH)
endif()

# The standard C++ kernels that MSVC gets, for the tests. Linked before the core, they replace its own.
if(PANELROOTS_TESTS)
  set_source_files_properties(simd/dispatch.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  panelroots_kernel_objects(panelroots_portable baseline)
  target_sources(panelroots_portable PRIVATE simd/dispatch.cpp)
  target_compile_definitions(panelroots_portable PRIVATE PANELROOTS_PORTABLE)
  if(NOT MSVC)
    target_compile_options(panelroots_portable PRIVATE -pedantic-errors)
  endif()
endif()
