#include "widgets/source/source_file.hpp"

#include "core/display/text.hpp"

#include <QFileInfo>
#include <QStringDecoder>

namespace whittle::widgets {

namespace {

QString decodedSource(const QByteArray& bytes)
{
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return QStringDecoder(*marked).decode(bytes);
    const bool isUtf8 = engine::isValidUtf8({bytes.constData(), static_cast<std::size_t>(bytes.size())});
    return isUtf8 ? QString::fromUtf8(bytes) : QString::fromLatin1(bytes);
}

/// Ends lines where a compiler does, so that their numbers agree.
QByteArray withPlainLines(QString text)
{
    constexpr qsizetype longestLine = 2000;
    text.replace("\r\n", "\n").replace('\r', '\n');
    if (text.endsWith('\n'))
        text.chop(1);
    QByteArray lines;
    for (const QStringView line : QStringView(text).split('\n'))
        lines += line.left(longestLine).toUtf8() + (line.size() > longestLine ? "…\n" : "\n");
    return lines.chopped(1);
}

} // namespace

SourceFile readSourceFile(const QString& path)
{
    using State = SourceFile::State;
    constexpr qint64 largest = qint64{largestSourceMiB} << 20;
    const QFileInfo info(path);
    if (!info.exists())
        return {};
    const auto result = [&](State state, const QByteArray& text = {}) {
        return SourceFile{.path = path, .state = state, .text = text, .modified = info.lastModified()};
    };
    // Even opening a pipe or a device can block.
    if (!info.isFile())
        return result(State::NotRegular);
    if (info.size() > largest)
        return result(State::TooLarge);
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        return result(State::Unreadable);
    const QString text = decodedSource(file.read(info.size()));
    return text.contains(QChar::Null) ? result(State::NotText) : result(State::Read, withPlainLines(text));
}

} // namespace whittle::widgets
