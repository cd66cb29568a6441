# Writes the unit `name` of `target`, which includes the files that follow. CMake's own unity files
# hold absolute paths, so that ccache would not know them in another checkout.
function(rngaudit_add_unit target name)
  set(text "")
  foreach(path IN LISTS ARGN)
    string(APPEND text "#include \"${path}\"\n")
  endforeach()
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/units")
  set(file "${target}-${name}.cpp")

  # Highway includes the unit again for each instruction set, and so is read once for all its files.
  if(name MATCHES "_simd$")
    set(again "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${file}\"\n")
    set(text "${again}#include <hwy/foreach_target.h>\n${text}${again}")
    cmake_path(REPLACE_FILENAME ARGV2 targets.hpp OUTPUT_VARIABLE targets)
    if(EXISTS "${PROJECT_SOURCE_DIR}/${targets}")
      string(PREPEND text "#include \"${targets}\"\n")
    endif()
    set_source_files_properties("${folder}/${file}" PROPERTIES INCLUDE_DIRECTORIES "${folder}")
  endif()
  file(CONFIGURE OUTPUT "${folder}/${file}" CONTENT "${text}" @ONLY)
  target_sources(${target} PRIVATE "${folder}/${file}")
endfunction()

# Gives `target` every .cpp file under `folder`, and the project's compiler settings.
#
#   rngaudit_add_sources(<target> <folder> [<subfolder>...]
#                        [APART <file>...] [WITH <pattern>...] [WITHOUT <file>...])
#
# With RNGAUDIT_UNITY these are compiled as units, within which file-local names must differ: the
# *_simd.cpp files of each folder, the other files of each <subfolder>, and the rest. A <subfolder>
# is a regular expression, and the last that matches counts. Files that are APART keep objects of
# their own. All paths are relative to `folder`.
function(rngaudit_add_sources target folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "APART;WITH;WITHOUT")
  set(sources "")
  foreach(pattern *.cpp ${arg_WITH})
    file(GLOB_RECURSE found CONFIGURE_DEPENDS RELATIVE "${folder}" "${folder}/${pattern}")
    list(APPEND sources ${found})
  endforeach()
  list(REMOVE_ITEM sources ${arg_WITHOUT})
  file(RELATIVE_PATH from_top "${PROJECT_SOURCE_DIR}" "${folder}")
  set(units "")
  foreach(source IN LISTS sources)
    if(NOT RNGAUDIT_UNITY OR source IN_LIST arg_APART)
      target_sources(${target} PRIVATE "${folder}/${source}")
      continue()
    endif()
    cmake_path(GET folder FILENAME unit)
    foreach(subfolder IN LISTS arg_UNPARSED_ARGUMENTS)
      if(source MATCHES "^${subfolder}/")
        set(unit "${subfolder}")
      endif()
    endforeach()
    if(source MATCHES "_simd\\.cpp$")
      cmake_path(GET source PARENT_PATH unit)
      string(APPEND unit _simd)
    endif()
    string(REGEX MATCHALL "[a-z0-9]+" words "${unit}")
    list(JOIN words _ unit)
    list(APPEND units ${unit})
    list(APPEND files_of_${unit} "${from_top}/${source}")
  endforeach()
  list(REMOVE_DUPLICATES units)
  foreach(unit IN LISTS units)
    rngaudit_add_unit(${target} ${unit} ${files_of_${unit}})
  endforeach()

  set_target_properties(${target} PROPERTIES
    UNITY_BUILD OFF CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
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
