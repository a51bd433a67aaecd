#pragma once

#include <QColor>
#include <QFont>
#include <QIcon>

/// Every colour derives from the application's palette, so that light and dark need no code of their own.
namespace whittle::widgets {

enum class Theme : std::uint8_t { System, Light, Dark };
/// The meaning of a colour. `ink` and `wash` turn it into a colour of the current theme.
enum class Tone : std::uint8_t { Plain, Muted, Accent, Good, Warning, Bad, Reference };

void applyTheme(Theme theme);
/// Rebuilds the style sheet after the palette has changed.
void followPalette();

/// Returns the tone's foreground colour, for text and icons.
QColor foreground(Tone tone);
/// Returns a tinted background colour: `strength` (0 to 1) of the tone's ink, mixed into `ground()`.
QColor tint(Tone tone, double strength = 0.1);
/// Returns the background colour of lists and pages.
QColor background();
QColor ruleColor();

QFont codeFont();
/// Returns an icon from resources/icons. It takes the colour that the tone has at the time of drawing.
QIcon icon(const QString& name, Tone tone = Tone::Plain);
QIcon applicationIcon();

} // namespace whittle::widgets
