#include "widgets/coverage/chart_view.hpp"

#include "widgets/common/text.hpp"

#include <QBuffer>
#include <QKeyEvent>
#include <QPainter>
#include <QSvgGenerator>
#include <QToolTip>

namespace whittle::widgets {

ChartView::ChartView()
{
    setProperty("flat", true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    viewport()->setMouseTracking(true);
}

void ChartView::setChart(ChartData chart)
{
    if (chart.categories != chart_.categories || chart.series.size() != chart_.series.size())
        cursor_.reset();
    chart_ = std::move(chart);
    setAccessibleName(chart_.title);
    arrange();
    viewport()->update();
}

QByteArray ChartView::png()
{
    const QSize size = wholeSize();
    const int scale = std::max(size.width(), size.height()) > 4000 ? 1 : 2;
    QImage image(size * scale, QImage::Format_RGB32);
    image.setDevicePixelRatio(scale);
    image.fill(background());
    {
        QPainter painter(&image);
        painter.setFont(font());
        paintWhole(painter);
    }
    QBuffer buffer;
    image.save(&buffer, "PNG");
    return buffer.data();
}

QByteArray ChartView::svg()
{
    QBuffer buffer;
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setSize(wholeSize());
    generator.setViewBox(QRect({}, wholeSize()));
    generator.setResolution(logicalDpiX());
    generator.setTitle(chart_.title);
    {
        QPainter painter(&generator);
        painter.setFont(font());
        painter.fillRect(generator.viewBox(), background());
        paintWhole(painter);
    }
    return buffer.data();
}

void ChartView::moveCursor(std::optional<Spot> spot)
{
    if (cursor_ == spot)
        return;
    cursor_ = spot;
    setAccessibleDescription(spot ? describe(*spot) : QString());
    viewport()->setCursor(spot ? Qt::PointingHandCursor : Qt::ArrowCursor);
    viewport()->update();
}

bool ChartView::event(QEvent* event)
{
    if (event->type() == QEvent::StyleChange)
        arrange();
    else if (event->type() == QEvent::FocusIn && !cursor_ && !chart_.categories.isEmpty())
        moveCursor(Spot{});
    else if (event->type() == QEvent::FocusOut)
        moveCursor({});
    return QAbstractScrollArea::event(event);
}

bool ChartView::viewportEvent(QEvent* event)
{
    if (event->type() == QEvent::Resize) {
        arrange();
    } else if (event->type() == QEvent::Leave) {
        moveCursor({});
    } else if (event->type() == QEvent::MouseMove) {
        moveCursor(spotAt(static_cast<QMouseEvent*>(event)->position()));
    } else if (event->type() == QEvent::MouseButtonPress) {
        const auto* press = static_cast<QMouseEvent*>(event);
        if (const auto spot = spotAt(press->position()); spot && press->button() == Qt::LeftButton)
            emit casesRequested(chart_.casesAt(spot->category, spot->series));
    } else if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const std::optional<Spot> spot = spotAt(help->pos());
        QToolTip::showText(help->globalPos(), spot ? toolTipOf(describe(*spot)) : QString(), this);
        return true;
    }
    return QAbstractScrollArea::viewportEvent(event);
}

void ChartView::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    int down = int{key == Qt::Key_Down} - int{key == Qt::Key_Up};
    int right = int{key == Qt::Key_Right} - int{key == Qt::Key_Left};
    if (chart_.form != ChartData::Form::Heat) {
        // In a bar chart, all four arrow keys move between categories.
        down += right;
        right = 0;
    }
    Spot spot = cursor_.value_or(Spot{});
    if (cursor_ && (key == Qt::Key_Return || key == Qt::Key_Enter)) {
        emit casesRequested(chart_.casesAt(spot.category, spot.series));
    } else if ((down != 0 || right != 0) && !chart_.categories.isEmpty()) {
        spot = {std::clamp(spot.category + down, 0, countOf(chart_.categories) - 1),
                std::clamp(spot.series + right, 0, countOf(chart_.series) - 1)};
        reveal(spot);
        moveCursor(spot);
        QToolTip::showText(viewport()->mapToGlobal(areaOf(spot).center().toPoint()), toolTipOf(describe(spot)), this);
    } else {
        QAbstractScrollArea::keyPressEvent(event);
    }
}

void ChartView::paintEvent(QPaintEvent*)
{
    QPainter painter(viewport());
    painter.fillRect(viewport()->rect(), background());
    if (chart_.categories.isEmpty()) {
        painter.setPen(foreground(Tone::Muted));
        painter.drawText(viewport()->rect().adjusted(24, 0, -24, 0), Qt::AlignCenter | Qt::TextWordWrap,
                         chart_.whenEmpty);
        return;
    }
    paintVisible(painter);
    if (cursor_) {
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(foreground(Tone::Plain), 1.2));
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(areaOf(*cursor_), 2, 2);
    }
}

} // namespace whittle::widgets
