# Compiles text files into `target`, so that the program needs nothing from the checkout.
#
#   rngaudit_embed(<target> <function> <file>...)
#
# defines `std::span<const rngaudit::EmbeddedFile> rngaudit::<function>()`; see
# engines/support/embedded_file.hpp.
function(rngaudit_embed target function)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/embedded/${function}.cpp")
  add_custom_command(
    OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${output}" "-DFUNCTION=${function}" "-DFILES=${ARGN}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WriteEmbedded.cmake"
    DEPENDS ${ARGN} "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WriteEmbedded.cmake"
    VERBATIM)
  target_sources(${target} PRIVATE "${output}")
  set_source_files_properties("${output}" PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
