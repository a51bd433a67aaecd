#pragma once

#include "core/report.hpp"

#include <functional>
#include <random>

namespace whittle::testing {

/// Of any kind, with the numbers and bytes that JSON finds hard.
engine::Value randomValue(std::mt19937& random, unsigned depth = 3);

/// One failed concurrent test with every member set. `name` is in each text that a plugin could choose.
engine::Report fullReport(const std::string& name);

/// The message of the Error that `action` throws; empty if it throws none.
std::string errorOf(const std::function<void()>& action);

/// A temporary folder, removed with its content.
class Folder {
public:
    Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }
    std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;
    std::string read(const std::filesystem::path& name) const;

private:
    std::filesystem::path path_;
};

inline bool has(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

} // namespace whittle::testing

#define VERIFY_HAS(text, part)                                                                                         \
    do {                                                                                                               \
        const std::string& whole = (text);                                                                             \
        QVERIFY2(whittle::testing::has(whole, part), (std::string("no \"") + (part) + "\" in: " + whole).c_str());     \
    } while (false)
