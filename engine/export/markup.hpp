#pragma once

#include <string>
#include <string_view>

namespace whittle::engine {

/// Any bytes as text for an element or a quoted attribute of HTML or XML. It is `printable` but for its newlines.
std::string escapeMarkup(std::string_view bytes);

/// `content` is markup already.
std::string element(const std::string& tag, const std::string& cssClass, const std::string& content);

} // namespace whittle::engine
