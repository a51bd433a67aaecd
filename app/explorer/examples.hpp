#pragma once

#include <QStringList>

namespace whittle::explorer {

/// The plugins that came with the program in this folder, in a build or an installation.
QStringList bundledExamples(const QString& programFolder);

/// The spec that a bundled plugin serves, or empty.
QString specOfExample(const QString& plugin);

/// The same files, with each NAME-fixed.so moved to just after its NAME.so, which a shell sorts the other way.
QStringList withTwinsInOrder(QStringList files);

} // namespace whittle::explorer
