#pragma once

#include <string>
#include <string_view>

namespace whittle::engine {

/// Escapes any bytes for an element or a quoted attribute of HTML or XML.
/// The result is `printable`, except that it keeps newlines.
std::string escapeMarkup(std::string_view bytes);

/// Wraps `content` in an element. It does not escape `content`, which must be markup already.
std::string element(const std::string& tag, const std::string& cssClass, const std::string& content);

} // namespace whittle::engine
