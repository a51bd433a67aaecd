#pragma once

#include <QString>

#include <filesystem>
#include <string_view>

/// Qt interprets markup in tooltips and mnemonics in menus.
/// These functions make text from a plugin or a file appear literally.
namespace whittle::widgets {

/// Converts any bytes to one printable line.
QString lineOf(std::string_view bytes);
/// Converts any bytes to printable lines.
QString linesOf(std::string_view bytes);
QString toolTipOf(const QString& text);
QString menuTextOf(QString text);
QString shortened(const QString& text, int maxLength);

QString pathText(const std::filesystem::path& path);
std::filesystem::path pathOf(const QString& text);

/// Returns text like "1,200".
QString countText(std::uint64_t count);
/// Returns text like "1 step" or "1,200 steps".
QString countText(std::uint64_t count, std::string_view noun);
/// Rounds to at most three digits, as in "0.25", "950" or "14.2 M".
QString roundedText(double value);

template <class Container>
int countOf(const Container& container)
{
    return static_cast<int>(container.size());
}

} // namespace whittle::widgets
