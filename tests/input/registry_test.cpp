#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <random>

#include "input/registry.hpp"
#include "tests/support/input_harness.hpp"

namespace rngaudit {
namespace {

template <class Real>
std::string stored_reals() {
  std::mt19937 random(1);
  std::string bytes;
  for (int i = 0; i < 200; ++i) {
    const Real value = static_cast<Real>(random() >> 8) / (1 << 24);
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  return bytes;
}

// One input of each format. A new format needs one here.
std::map<std::string, std::string> format_samples() {
  using namespace std::string_literals;
  return {
      {"raw", "\x01\x9f\xe3\x07\xc4\x00\x88\xfa"s},
      {"bits", "0110 1001\n1110 0010\n"},
      {"digits", "5820974944592307816406286208998\n"},
      {"dec", "3\n1\n4\n1\n5\n"},
      {"hex", "00000000: 0a1b 2c3d 4e5f 6a7b  ..,=N_j{\n"},
      {"oct", "0o17\n0o3\n0o12\n"},
      {"bin", "0b101\n0b11\n0b110\n"},
      {"wav", "RIFF\x2c\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0"s +
                  "data\x08\0\0\0\x03\0\x01\0\x04\0\x02\0"s},
      {"float", "0.25\n0.75\n0.125\n"},
      {"base64", "UXVpeiBqb2NrcywgbHlueCB3YWx0eiEh\n"},
      {"dieharder", "type: d\ncount: 2\nnumbit: 8\n7\n200\n"},
      {"csv", "name,x\na,3\nb,1\nc,4\n"},
      {"json", R"({"x": [3, 1, 4]})"},
      // All but its first bytes could be text.
      {"npy", "\x93NUMPY\x01\0\xc8\0"s + fmt::format("{:200}", "{'descr': '|u1', 'shape': (4,)}") +
                  "3141"},
      {"f32", stored_reals<float>()},
      {"f64", stored_reals<double>()}};
}

TEST(InputRegistry, EachFormatIsDetectedAndReadAsWhenDeclared) {
  const auto samples = format_samples();
  ASSERT_EQ(input_formats().size(), samples.size());
  for (const std::string& name : input_format_names()) {
    const std::string& bytes = samples.at(name);
    const auto source =
        open_input({std::make_unique<testing::MemoryStream>(bytes, SIZE_MAX), "it"}, {}, {});
    EXPECT_EQ(source->info().format, name);
    const auto detected = testing::read_input(bytes);
    EXPECT_EQ(detected.error, "") << name;
    EXPECT_FALSE(detected.values.empty()) << name;
    EXPECT_TRUE(detected == testing::read_input(bytes, {.format = name})) << name;
  }
}

TEST(InputRegistry, AnUnknownNameIsAnsweredWithEveryName) {
  const std::string error = testing::read_input("1 2 3", {.format = "jsno"}).error;
  for (const auto& [name, bytes] : format_samples()) {
    EXPECT_THAT(error, ::testing::HasSubstr(" " + name + ","));
    EXPECT_THAT(describe_input_formats(), ::testing::HasSubstr(name));
  }
  EXPECT_THAT(error, ::testing::EndsWith("raw8, raw16, raw32, raw64."));
  EXPECT_EQ(find_format("raw16").word_bytes, 2);
  EXPECT_THROW(find_format("hex16"), Error);
}

}  // namespace
}  // namespace rngaudit
