#include "export/markup.hpp"

#include "core/display/text.hpp"

#include <algorithm>
#include <array>

namespace whittle::engine {

std::string escapeMarkup(std::string_view bytes)
{
    // XML forbids the last two characters even as references.
    constexpr std::array<std::pair<std::string_view, std::string_view>, 7> escapes{{{"&", "&amp;"},
                                                                                    {"<", "&lt;"},
                                                                                    {">", "&gt;"},
                                                                                    {"\"", "&quot;"},
                                                                                    {"'", "&#39;"},
                                                                                    {"\xEF\xBF\xBE", "\\uFFFE"},
                                                                                    {"\xEF\xBF\xBF", "\\uFFFF"}}};
    const std::string text = joined(printableLines(bytes), "\n");
    std::string out;
    for (std::string_view rest = text; !rest.empty();) {
        const auto* const found =
            std::ranges::find_if(escapes, [&](const auto& pair) { return rest.starts_with(pair.first); });
        out += found == escapes.end() ? rest.substr(0, 1) : found->second;
        rest.remove_prefix(found == escapes.end() ? 1 : found->first.size());
    }
    return out;
}

std::string element(const std::string& tag, const std::string& cssClass, const std::string& content)
{
    return '<' + tag + (cssClass.empty() ? "" : " class=\"" + cssClass + '"') + '>' + content + "</" + tag + '>';
}

} // namespace whittle::engine
