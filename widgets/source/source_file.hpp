#pragma once

#include <QDateTime>
#include <QString>
#include <map>
#include <string>
#include <vector>

namespace whittle::widgets {

/// A file of source code, ready to be shown.
struct SourceFile {
    enum class State : std::uint8_t { Missing, Read, Unreadable, NotRegular, TooLarge, NotText };

    /// The file's name as the plugin or the report gives it.
    std::string name{};
    /// Where it was found. This is empty if it is missing.
    QString path{};
    State state = State::Missing;
    /// The content in UTF-8, with "\n" after each line but the last. Very long lines are cut short.
    QByteArray text{};
    QDateTime modified{};
    bool changedSinceBuild = false;

    friend bool operator==(const SourceFile&, const SourceFile&) = default;
};

/// The lines of one file that are known to have run, and those that are known not to have.
struct FileMarks {
    std::vector<std::uint32_t> ran;
    std::vector<std::uint32_t> missed;
};

/// By the absolute path of the file when it was compiled.
using LineMarks = std::map<std::string, FileMarks>;

/// A larger file would stall the window while it is laid out.
constexpr int largestSourceMiB = 2;

/// Reads UTF-8, Latin-1, or whatever a byte order mark names. Leaves `name` and `changedSinceBuild` to the caller.
SourceFile readSourceFile(const QString& path);

} // namespace whittle::widgets
