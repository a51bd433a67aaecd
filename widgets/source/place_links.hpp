#pragma once

#include "core/violation.hpp"

#include <QString>
#include <functional>

class QLabel;
class QPlainTextEdit;

namespace whittle::widgets {

using OnPlace = std::function<void(const engine::Place&)>;

/// Returns HTML that shows the place as a link, or nothing if the place is not known.
QString placeLink(const engine::Place& place);
/// Returns `text` as HTML, with a link for each "file:line" in it.
QString withPlaceLinks(const QString& text);

/// Sets the label to rich text, and calls `onPlace` when one of those links is clicked or chosen by keyboard.
void followPlaceLinks(QLabel* label, const OnPlace& onPlace);
/// Calls `onPlace` when a "file:line" in the page is clicked, or Enter is pressed in one.
void followPlaceLinks(QPlainTextEdit* page, const OnPlace& onPlace);

} // namespace whittle::widgets
