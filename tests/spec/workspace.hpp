#pragma once

#include "spec/tree.hpp"
#include "support/folder.hpp"

#include <QProcess>

namespace whittle::testing {

/// The result of a program that has ended.
struct Finished {
    /// The exit status, or -1 if the program did not start or crashed.
    int status = -1;
    QString out;
    QString err;

    QByteArray all() const { return (out + err).toUtf8(); }
};

/// A temporary folder in which a test can run programs.
class Workspace : public Folder {
public:
    Finished run(const QString& program, const QStringList& arguments) const;
    Finished whittle(const QStringList& arguments) const;
};

std::string playlistSpec();
/// Returns a spec with one property, whose text starts at line 5, column 7.
std::string specWithBody(const QString& body);
/// Replaces `from` with `to`. Throws if `text` lacks `from`, so that a test cannot go on with an unchanged file.
std::string edited(std::string text, std::string_view from, std::string_view to);
/// Returns each problem of this severity as `line:column: message`.
QStringList problemLines(const engine::spec::Spec& spec, engine::spec::Severity severity);

} // namespace whittle::testing
