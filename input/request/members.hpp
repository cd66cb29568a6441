#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "input/request/input_request.hpp"

// --member, for whatever holds several things: an archive, a workbook, a .npy file.
namespace rngaudit::input {

// Messages list no more members than this.
inline constexpr std::size_t kMostListedMembers = 12;

// Removes and returns the first --member of the request.
std::optional<std::string> take_member(InputRequest& request);

// Whether `wanted` is this path, or its last part with or without the extension.
bool names_member(std::string_view wanted, std::string_view path);

// Throws Error, which asks for one of `names`; `noun` is "file" or "sheet". `is_whole`: there are
// no others.
[[noreturn]] void ask_for_member(const std::string& input, const std::optional<std::string>& wanted,
                                 std::string_view noun, std::span<const std::string> names,
                                 bool is_whole = true);

// The index of the member that `wanted` names or counts from 1, or of the only one. Throws Error.
std::size_t choose_member(const std::string& input, const std::optional<std::string>& wanted,
                          std::string_view noun, std::span<const std::string> names);

}  // namespace rngaudit::input
