#pragma once

#include <QString>

#include <filesystem>
#include <string_view>

/// Qt reads markup in tooltips and mnemonics in menus. These keep text from a plugin or a file as text.
namespace whittle::widgets {

/// Any bytes, as one printable line.
QString lineOf(std::string_view bytes);
/// Any bytes, as printable lines.
QString linesOf(std::string_view bytes);
QString toolTipOf(const QString& text);
QString menuTextOf(QString text);
QString shortened(const QString& text, int maxLength);

QString pathText(const std::filesystem::path& path);
std::filesystem::path pathOf(const QString& text);

/// "1,200".
QString countText(std::uint64_t count);
/// "1 step", "1,200 steps".
QString countText(std::uint64_t count, std::string_view noun);
/// Three digits at most: "0.25", "950", "14.2 M".
QString roundedText(double value);

template <class Container>
int countOf(const Container& container)
{
    return static_cast<int>(container.size());
}

} // namespace whittle::widgets
