# Gives `target` every .cpp file under `folder`, and the project's compiler settings.
#
#   rngaudit_add_sources(<target> <folder> [<subfolder>...])
#
# With RNGAUDIT_UNITY the files of each subfolder that is named are one unit, and so are all the
# others, so file-local names must differ. Files named *_simd.cpp include themselves once for each
# instruction set and stay apart.
function(rngaudit_add_sources target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  target_sources(${target} PRIVATE ${sources})
  list(FILTER sources EXCLUDE REGEX "_simd\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${target})
  foreach(subfolder IN LISTS ARGN)
    set(unit ${sources})
    list(FILTER unit INCLUDE REGEX "/${subfolder}/")
    string(MAKE_C_IDENTIFIER "${target}_${subfolder}" group)
    set_source_files_properties(${unit} PROPERTIES UNITY_GROUP ${group})
  endforeach()

  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${RNGAUDIT_UNITY} UNITY_BUILD_MODE GROUP
    CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>" "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  # Fused multiply-adds would make statistics depend on the instruction set.
  target_compile_options(${target} PRIVATE
    -ffp-contract=off -fno-semantic-interposition
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
    -Wold-style-cast -Woverloaded-virtual -Wimplicit-fallthrough
    # Designated initialisers leave members at their defaults on purpose.
    -Wno-missing-field-initializers
    # GCC 12 misreads std::string concatenation (GCC bug 105329), and warns of file-local types
    # in the files that it compiles as one unit.
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-subobject-linkage>"
    $<$<BOOL:${RNGAUDIT_STRICT}>:-Werror>)
  # GCC notes each use of Boost.Math's pairs of doubles, which GCC 9 passed in another way.
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
    target_compile_options(${target} PRIVATE -Wno-psabi)
  endif()
endfunction()

# For code that runs once a run, where the optimiser's upper levels only slow the build. The
# sanitizers' preset has no build type, and there any optimisation triples the time.
function(rngaudit_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:None>:-O0>)
endfunction()
