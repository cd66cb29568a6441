#pragma once

#include "input/containers/container.hpp"
#include "input/containers/stored_archive.hpp"

namespace rngaudit::input {

bool is_workbook(const StoredArchive& zip);

// One sheet of an .xlsx file as a table in text, whose lines are its rows: the sheet that --member
// names, or the only one with numbers. Throws Error.
engines::ByteReader open_workbook(const StoredArchive& zip, Unpacking& unpacking);

}  // namespace rngaudit::input
