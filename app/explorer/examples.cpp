#include "app/explorer/examples.hpp"

#include <QDir>

namespace whittle::explorer {

QStringList bundledExamples(const QString& programFolder)
{
    const QDir prefix(programFolder + "/..");
    QStringList folders = {"examples", "lib/whittle/examples"};
    for (const QString& multiarch : QDir(prefix.filePath("lib")).entryList({"*-linux-*"}, QDir::Dirs))
        folders << "lib/" + multiarch + "/whittle/examples";
    QStringList files;
    for (const QString& folder : folders) {
        for (const QFileInfo& file : QDir(prefix.filePath(folder)).entryInfoList({"*.so"}, QDir::Files, QDir::Name))
            files << QDir::cleanPath(file.absoluteFilePath());
        if (!files.isEmpty())
            break;
    }
    return withTwinsInOrder(files);
}

QString specOfExample(const QString& plugin)
{
    const QString spec = plugin.chopped(plugin.endsWith("-fixed.so") ? 9 : 3) + "/spec.yaml";
    return QFileInfo::exists(spec) ? spec : QString();
}

QStringList withTwinsInOrder(QStringList files)
{
    const QString ending = "-fixed.so";
    for (const QString& fixed : files.filter(ending)) {
        const qsizetype from = files.indexOf(fixed);
        if (const qsizetype twin = files.indexOf(fixed.chopped(ending.size()) + ".so"); twin > from)
            files.move(from, twin);
    }
    return files;
}

} // namespace whittle::explorer
