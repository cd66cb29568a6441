# The package is laid out in this build folder, so that PYTHONPATH=BUILD/python imports it. For a
# wheel, scikit-build-core copies the Python files itself, and installs the component `python`.

# The system's pybind11 would bring the system's headers to conda's compiler.
if(NOT SKBUILD AND DEFINED ENV{CONDA_PREFIX} AND NOT EXISTS "$ENV{CONDA_PREFIX}/include/pybind11")
  message(STATUS "Building without the Python package: the conda environment has no pybind11")
  return()
endif()

# Debian's own interpreter comes first: it is the one that sees Debian's NumPy.
if(NOT SKBUILD AND NOT DEFINED ENV{CONDA_PREFIX} AND NOT DEFINED ENV{VIRTUAL_ENV})
  find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
endif()
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
set(Python_EXECUTABLE "${Python_EXECUTABLE}" PARENT_SCOPE)  # For the tests.
find_package(pybind11 2.10 REQUIRED CONFIG)

set(package "${CMAKE_CURRENT_BINARY_DIR}/rngaudit")
Python_add_library(rngaudit_python MODULE WITH_SOABI)
rngaudit_add_sources(rngaudit_python "${CMAKE_CURRENT_SOURCE_DIR}/native")
rngaudit_optimise_lightly(rngaudit_python)
set_target_properties(rngaudit_python PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}"
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_libraries(rngaudit_python PRIVATE rngaudit_report pybind11::headers)
if(NOT APPLE)
  target_link_options(rngaudit_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

if(SKBUILD)
  # Libraries outside the system's folders, as in a conda environment, must still be found.
  set_target_properties(rngaudit_python rngaudit_cli PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS rngaudit_python DESTINATION rngaudit COMPONENT python)
  install(TARGETS rngaudit_cli DESTINATION "${SKBUILD_SCRIPTS_DIR}" COMPONENT python)
  if(TARGET rngaudit_mpi)
    install(TARGETS rngaudit_mpi COMPONENT python
            DESTINATION "${SKBUILD_DATA_DIR}/${CMAKE_INSTALL_LIBDIR}/rngaudit")
  endif()
  return()
endif()

file(MAKE_DIRECTORY "${package}")
file(GLOB modules CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/rngaudit/*.py")
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK "${module}" "${package}/${name}" SYMBOLIC)
endforeach()
