find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

pybind11_add_module(_core NO_EXTRAS
  distributions.cpp engine.cpp estimators.cpp module.cpp options.cpp processes.cpp statistics.cpp)
set_target_properties(_core PROPERTIES UNITY_BUILD ${PANELROOTS_UNITY})
target_link_libraries(_core PRIVATE panelroots::core)
if(SKBUILD)
  install(TARGETS _core DESTINATION panelroots)
endif()
