// Small conveniences over the environment and files.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vaultq::cli {

// Nothing if the variable is unset or empty.
std::optional<std::string> Environment(const char* name);

// All of a file, or of standard input for "-". Nothing, with errno set, if it cannot be read.
std::optional<std::string> ReadFile(const std::string& path);

// False, with errno set, if not all of it could be written.
bool WriteAll(int descriptor, std::string_view bytes);

// Absolute and without symlinks; empty if `path` does not exist.
std::string RealPath(const std::string& path);

// Whether `path` is `folder` or lies below it. Both are absolute and without symlinks.
bool IsWithin(std::string_view path, std::string_view folder);

// Fails the command with "cannot ACTION 'PATH'" and errno's reason.
[[noreturn]] void FailOnFile(std::string_view action, std::string_view path);

}  // namespace vaultq::cli
