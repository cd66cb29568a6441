# The build step of rngaudit_embed: writes FILES to OUTPUT as string literals.
set(entries "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ "${path}" text)
  string(APPEND entries "      {\"${name}\", R\"rngaudit_file(${text})rngaudit_file\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"engines/support/embedded_file.hpp\"

namespace rngaudit {
std::span<const EmbeddedFile> ${FUNCTION}() {
  using std::string_view_literals::operator\"\"sv;
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}
}  // namespace rngaudit
")
