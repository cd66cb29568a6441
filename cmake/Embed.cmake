# Compiles text files into `target`, so that the program needs nothing from the checkout.
#
#   rngaudit_embed(<target> <function> <file>...)
#
# defines `std::span<const rngaudit::EmbeddedFile> rngaudit::<layer>::<function>()`; see
# support/embedded_file.hpp. The source is written while configuring: as a build step, it
# would make the whole target wait for the libraries that it links.
function(rngaudit_embed target function)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  string(REPLACE "rngaudit_" "" layer ${target})
  set(entries "")
  foreach(path IN LISTS ARGN)
    cmake_path(GET path FILENAME name)
    file(READ "${path}" text)
    string(APPEND entries "      {\"${name}\", R\"rngaudit_file(${text})rngaudit_file\"sv},\n")
  endforeach()

  set(output "${CMAKE_CURRENT_BINARY_DIR}/embedded/${function}.cpp")
  file(WRITE "${output}.new" "#include \"support/embedded_file.hpp\"

namespace rngaudit::${layer} {
std::span<const EmbeddedFile> ${function}() {
  using std::string_view_literals::operator\"\"sv;
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}
}  // namespace rngaudit::${layer}
")
  file(COPY_FILE "${output}.new" "${output}" ONLY_IF_DIFFERENT)
  target_sources(${target} PRIVATE "${output}")
  set_source_files_properties("${output}" PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
