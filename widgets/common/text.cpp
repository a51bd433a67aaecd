#include "widgets/common/text.hpp"

#include "core/display/text.hpp"

#include <QFile>
#include <QLocale>
#include <QStringList>

#include <cmath>

namespace whittle::widgets {

QString lineOf(std::string_view bytes)
{
    return QString::fromStdString(engine::printable(bytes));
}

QString linesOf(std::string_view bytes)
{
    return QString::fromStdString(engine::joined(engine::printableLines(bytes), "\n"));
}

QString toolTipOf(const QString& text)
{
    if (text.isEmpty())
        return {};
    const QString wrapping = text.size() > 120 ? "pre-wrap" : "pre";
    return "<p style='white-space:" + wrapping + "'>" + shortened(text, 2000).toHtmlEscaped() + "</p>";
}

QString menuTextOf(QString text)
{
    return text.replace('&', "&&");
}

QString shortened(const QString& text, int maxLength)
{
    return text.size() <= maxLength ? text : text.left(maxLength - 1) + "…";
}

QString pathText(const std::filesystem::path& path)
{
    return QFile::decodeName(path.c_str());
}

std::filesystem::path pathOf(const QString& text)
{
    return QFile::encodeName(text).toStdString();
}

QString countText(std::uint64_t count)
{
    return QLocale(QLocale::English).toString(static_cast<qulonglong>(count));
}

QString countText(std::uint64_t count, std::string_view noun)
{
    return QString::fromStdString(engine::counted(count, noun));
}

QString roundedText(double value)
{
    for (const char* unit : {"", " k", " M", " G"}) {
        if (std::abs(value) < 999.5)
            return QString::number(value, 'g', 3) + unit;
        value /= 1000;
    }
    return QString::number(value, 'g', 3) + " T";
}

} // namespace whittle::widgets
