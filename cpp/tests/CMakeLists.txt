add_executable(panelroots_tests main.cpp engine_test.cpp numerics_test.cpp property_test.cpp)
set_target_properties(panelroots_tests PROPERTIES UNITY_BUILD ${PANELROOTS_UNITY})
target_include_directories(panelroots_tests PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(panelroots_tests PRIVATE panelroots::core Eigen3::Eigen)

# A processor that lacks an instruction set runs the next narrower one.
foreach(isa baseline avx2 avx512)
  add_test(NAME core_${isa} COMMAND panelroots_tests)
  set_tests_properties(core_${isa} PROPERTIES ENVIRONMENT PANELROOTS_ISA=${isa})
endforeach()
