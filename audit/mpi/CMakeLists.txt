# MPI lives in a module that the program loads only under mpirun. Every other command is spared the
# time that libmpi takes to load, and the program runs where MPI is missing.
include(GNUInstallDirs)
file(RELATIVE_PATH modules_from_bin
  "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/rngaudit")
target_compile_definitions(rngaudit_audit PRIVATE RNGAUDIT_MODULES_FROM_BIN="${modules_from_bin}")

if(RNGAUDIT_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(NOT RNGAUDIT_MPI OR NOT MPI_CXX_FOUND)
  message(STATUS "Building without MPI: campaigns can be spread with --shard, but not with mpirun")
  return()
endif()

add_library(rngaudit_mpi MODULE)
rngaudit_add_sources(rngaudit_mpi "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(rngaudit_mpi PROPERTIES
  PREFIX "" OUTPUT_NAME rngaudit-mpi LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
  INSTALL_RPATH_USE_LINK_PATH ON)
target_link_libraries(rngaudit_mpi PRIVATE MPI::MPI_CXX)
install(TARGETS rngaudit_mpi DESTINATION "${CMAKE_INSTALL_LIBDIR}/rngaudit")
