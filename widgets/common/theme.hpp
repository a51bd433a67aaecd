#pragma once

#include <QColor>
#include <QFont>
#include <QIcon>

/// Every colour derives from the application's palette, so that light and dark need no code of their own.
namespace whittle::widgets {

enum class Theme : std::uint8_t { System, Light, Dark };
enum class Tone : std::uint8_t { Plain, Muted, Accent, Good, Warning, Bad, Reference };

void applyTheme(Theme theme);
/// Rebuilds the style sheet after the palette has changed.
void followPalette();

/// For text and icons.
QColor ink(Tone tone);
/// For the ground behind them: `strength` of the ink, over the ground of a list.
QColor wash(Tone tone, double strength = 0.1);
QColor ground();
QColor ruleColor();

QFont codeFont();
/// A file of resources/icons, in the ink that the tone has when it is drawn.
QIcon icon(const QString& name, Tone tone = Tone::Plain);
QIcon applicationIcon();

} // namespace whittle::widgets
