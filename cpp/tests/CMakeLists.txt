add_library(panelroots_cases OBJECT main.cpp breaks_test.cpp thread_pool_test.cpp engine_test.cpp fitted_null_test.cpp numerics_test.cpp packs_test.cpp property_test.cpp quota_test.cpp)
set_target_properties(panelroots_cases PROPERTIES UNITY_BUILD ${PANELROOTS_UNITY})
target_include_directories(panelroots_cases PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(panelroots_cases PUBLIC panelroots::core PRIVATE Eigen3::Eigen)

add_executable(panelroots_tests)
target_link_libraries(panelroots_tests PRIVATE panelroots_cases)

# Built by `make cross`.
add_executable(panelroots_portable_tests EXCLUDE_FROM_ALL)
target_link_libraries(panelroots_portable_tests PRIVATE panelroots_cases panelroots_portable)
add_executable(panelroots_fingerprint EXCLUDE_FROM_ALL fingerprint.cpp)
target_link_libraries(panelroots_fingerprint PRIVATE panelroots::core)

set(instruction_sets baseline)
if(PANELROOTS_X86_64)
  list(APPEND instruction_sets avx2 avx512)
endif()
# A processor that lacks an instruction set runs the next narrower one.
foreach(isa IN LISTS instruction_sets)
  add_test(NAME core_${isa} COMMAND panelroots_tests)
  set_tests_properties(core_${isa} PROPERTIES ENVIRONMENT PANELROOTS_ISA=${isa})
endforeach()
