// Shows Qt's strings and value types as state, and generates its strings and containers. Link Qt's Core module.
// QList, QSet, QMap and QHash show like the standard containers.
#pragma once

#include "whittle.hpp"

#include <QCoreApplication>
#include <QDateTime>
#include <QRect>
#include <QUrl>
#include <QVariant>

namespace whittle::detail {

/// Matches only these exact types. A plain overload for QVariant would also take everything that converts to one.
template <class T, class... Types>
concept AnyOf = (std::is_same_v<T, Types> || ...);

template <class Target, class Source>
Target toQt(const Source& source)
{
    if constexpr (AnyOf<Target, QString, QByteArray> && !std::is_same_v<Source, Target>) {
        QByteArray bytes(reinterpret_cast<const char*>(source.data()), static_cast<qsizetype>(source.size()));
        static_assert(sizeof(*source.data()) == 1, "Whittle: a QString or QByteArray is made from a string or bytes.");
        if constexpr (std::is_same_v<Target, QString>)
            return QString::fromUtf8(bytes.constData(), bytes.size());
        else
            return bytes;
    } else if constexpr (std::is_convertible_v<Source, Target>) {
        return source;
    } else {
        Target target;
        for (const auto& element : source) {
            if constexpr (MapLike<Target>)
                target.insert(toQt<typename Target::key_type>(element.first),
                              toQt<typename Target::mapped_type>(element.second));
            else
                target << toQt<typename Target::value_type>(element);
        }
        return target;
    }
}

} // namespace whittle::detail

namespace whittle::gen {

/// A Qt string or container from a generator of the standard one, which sets its lengths and elements:
/// `gen::qt<QString>()`, `gen::qt<QStringList>(gen::vectorOf(gen::string().alpha()).length(1, 3))`.
template <class Target, detail::Generator G = detail::Strings>
auto qt(const G& generator = {})
{
    return generator.map([](const detail::Drawn<G>& value) { return detail::toQt<Target>(value); });
}

} // namespace whittle::gen

// These are in Qt's own namespace, where argument-dependent lookup finds them.
QT_BEGIN_NAMESPACE

template <whittle::detail::AnyOf<QString, QByteArray> T>
std::string whittleShow(const T& text)
{
    return text.toStdString();
}

template <whittle::detail::AnyOf<QChar, QLatin1String> T>
std::string whittleShow(const T& text)
{
    return QString(text).toStdString();
}

template <whittle::detail::AnyOf<QStringView, QUrl> T>
std::string whittleShow(const T& value)
{
    return value.toString().toStdString();
}

template <whittle::detail::AnyOf<QDate, QTime, QDateTime> T>
std::string whittleShow(const T& moment)
{
    return moment.toString(Qt::ISODateWithMs).toStdString();
}

template <whittle::detail::AnyOf<QVariant> T>
std::string whittleShow(const T& variant)
{
    return variant.template canConvert<QString>() || !variant.isValid() ? variant.toString().toStdString()
                                                                        : variant.typeName();
}

template <whittle::detail::AnyOf<QPoint, QPointF> T>
auto whittleShow(const T& point)
{
    return whittle::fields("x", point.x(), "y", point.y());
}

template <whittle::detail::AnyOf<QSize, QSizeF> T>
auto whittleShow(const T& size)
{
    return whittle::fields("width", size.width(), "height", size.height());
}

template <whittle::detail::AnyOf<QRect, QRectF> T>
auto whittleShow(const T& box)
{
    return whittle::fields("x", box.x(), "y", box.y(), "width", box.width(), "height", box.height());
}

QT_END_NAMESPACE

namespace whittle {

/// Gives the test an application object, off screen, and processes its events after each step.
/// For widgets, write `useQtApplication<QApplication>(test)`. An application object that exists already is used.
template <class Application = QCoreApplication, class Test>
void useQtApplication(const Test& test)
{
    const auto application = fixture([]() -> std::unique_ptr<Application> {
        static std::array<std::string, 3> words{"whittle", "-platform", "offscreen"};
        static std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
        static int count = static_cast<int>(words.size());
        return QCoreApplication::instance() ? nullptr : std::make_unique<Application>(count, arguments.data());
    });
    const auto processEvents = [] {
        QCoreApplication::processEvents();
        // Only an event loop would otherwise carry out deleteLater().
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    };
    test.onStartup([application] { static_cast<void>(*application); });
    test.afterEachStep(processEvents).onCleanup(processEvents);
}

} // namespace whittle
