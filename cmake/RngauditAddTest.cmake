# Adds an audit of a generator to CTest.
#
#   rngaudit_add_test(NAME <name>
#                     {SOURCE <source> | TARGET <executable> [ARGS <argument>...]}
#                     [BATTERY <battery>] [SEED <seed>] [BASELINE <file> [SAME_STREAM]]
#                     [ALLOW <test>...] [OPTIONS <option>...])
#
# SOURCE is any source of `rngaudit test`. TARGET is a program of your build that writes its values
# to standard output; {seed} in ARGS stands for the seed. Relative paths start from the current
# source folder. The test writes <name>.json, .html and .xml to rngaudit-reports/ in the current
# build folder. With BASELINE, building the target <name>_baseline saves that file.
function(rngaudit_add_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg
    "SAME_STREAM" "NAME;SOURCE;TARGET;BATTERY;SEED;BASELINE" "ARGS;ALLOW;OPTIONS")
  if(NOT DEFINED arg_NAME OR DEFINED arg_UNPARSED_ARGUMENTS OR DEFINED arg_KEYWORDS_MISSING_VALUES
     OR (DEFINED arg_SOURCE AND DEFINED arg_TARGET)
     OR NOT (DEFINED arg_SOURCE OR DEFINED arg_TARGET))
    message(FATAL_ERROR "rngaudit_add_test needs NAME, and either SOURCE or TARGET. "
                        "Its arguments are listed in ${CMAKE_CURRENT_FUNCTION_LIST_FILE}.")
  endif()

  if(RNGAUDIT_EXECUTABLE)
    set(program "${RNGAUDIT_EXECUTABLE}")
  elseif(TARGET rngaudit::cli)
    set(program "$<TARGET_FILE:rngaudit::cli>")
  elseif(TARGET rngaudit_cli)
    set(program "$<TARGET_FILE:rngaudit_cli>")
  else()
    find_program(RNGAUDIT_EXECUTABLE rngaudit REQUIRED)
    set(program "${RNGAUDIT_EXECUTABLE}")
  endif()

  set(source "${arg_SOURCE}")
  if(DEFINED arg_TARGET)
    set(source "exec:")
    foreach(word IN ITEMS "$<TARGET_FILE:${arg_TARGET}>" ${arg_ARGS})
      string(REPLACE "'" "'\\''" word "${word}")
      string(APPEND source "'${word}' ")
    endforeach()
    string(STRIP "${source}" source)
  endif()

  set(options ${arg_OPTIONS})
  if(DEFINED arg_BATTERY)
    list(APPEND options --battery "${arg_BATTERY}")
  endif()
  if(DEFINED arg_SEED)
    list(APPEND options --seed "${arg_SEED}")
  endif()
  foreach(test IN LISTS arg_ALLOW)
    list(APPEND options --allow "${test}")
  endforeach()

  set(gate "")
  if(arg_SAME_STREAM)
    list(APPEND gate --same-stream)
  endif()
  if(DEFINED arg_BASELINE)
    list(APPEND gate --baseline "${arg_BASELINE}")
    # Exit 1 says that the baseline holds known failures, which is what a baseline is for.
    add_custom_target(${arg_NAME}_baseline
      COMMAND sh -c [["$@"; test $? -le 1]] sh
              "${program}" test "${source}" ${options} --keep-going --json "${arg_BASELINE}"
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/rngaudit-reports")
  file(MAKE_DIRECTORY "${folder}")
  add_test(NAME ${arg_NAME}
    COMMAND "${program}" test "${source}" ${options} ${gate} --json "${folder}/${arg_NAME}.json"
            --html "${folder}/${arg_NAME}.html" --junit "${folder}/${arg_NAME}.xml"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${arg_NAME} PROPERTIES LABELS rngaudit)
endfunction()
