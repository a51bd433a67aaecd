#pragma once

#include "spec/tree.hpp"
#include "support/folder.hpp"

#include <QProcess>

namespace whittle::testing {

struct Finished {
    /// -1 when it did not start, or crashed.
    int status = -1;
    QString out;
    QString err;

    QByteArray all() const { return (out + err).toUtf8(); }
};

/// A temporary folder, and programs that run in it.
class Workspace : public Folder {
public:
    Finished run(const QString& program, const QStringList& arguments) const;
    Finished whittle(const QStringList& arguments) const;
};

std::string playlistSpec();
/// A spec whose one property has its first line on line 5, from column 7.
std::string specWithBody(const QString& body);
/// Throws when `text` lacks `from`, so that a test cannot go on with an unchanged file.
std::string edited(std::string text, std::string_view from, std::string_view to);
/// Each as `line:column: message`.
QStringList problemLines(const engine::spec::Spec& spec, engine::spec::Severity severity);

} // namespace whittle::testing
