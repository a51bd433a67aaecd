#include "widgets/coverage/graph_view.hpp"

#include "widgets/common/text.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QPainter>
#include <QProcess>
#include <QScrollBar>

namespace whittle::widgets {
namespace {

constexpr double graphMargin = 16;
constexpr QSizeF nodePadding{22, 14};
/// Graphviz takes the sizes of nodes in inches, and all else in points, which are taken as pixels here.
constexpr double pointsPerInch = 72;

QRectF centredAt(const QPointF& centre, const QSizeF& size)
{
    return {centre - QPointF(size.width() / 2, size.height() / 2), size};
}

void drawArrowHead(QPainter& painter, const QPointF& base, const QPointF& tip)
{
    const QPointF along = tip - base;
    const QPointF across(-along.y() * 0.4, along.x() * 0.4);
    painter.drawPolygon(QPolygonF({tip, base + across, base - across}));
}

} // namespace

GraphView::~GraphView()
{
    // A QProcess that is destroyed while it runs still emits its signals.
    if (dot_)
        dot_->disconnect(this);
}

QSizeF GraphView::sizeOf(const QString& text) const
{
    return QSizeF(fontMetrics().horizontalAdvance(text) + 6, fontMetrics().height());
}

QByteArray GraphView::dotInput() const
{
    QString text = "digraph { rankdir=LR; nodesep=0.3; ranksep=0.4; node [shape=box, fixedsize=true, label=\"\"];\n";
    for (int node = 0; node < chart().nodes.size(); ++node) {
        const QSizeF size = (sizeOf(chart().nodes[node]) + nodePadding) / pointsPerInch;
        text += QString("%1 [width=%2, height=%3];\n").arg(node).arg(size.width()).arg(size.height());
    }
    for (int index = 0; const ChartData::Edge& edge : chart().edges) {
        const QSize size = sizeOf(edge.label).toSize();
        text += QString(R"(%1 -> %2 [id=%3, label=<<table border="0"><tr>)"
                        R"(<td fixedsize="true" width="%4" height="%5"></td></tr></table>>];)"
                        "\n")
                    .arg(edge.from)
                    .arg(edge.to)
                    .arg(index++)
                    .arg(size.width())
                    .arg(size.height());
    }
    return (text + "}\n").toUtf8();
}

void GraphView::arrange()
{
    if (const QByteArray input = dotInput(); input != input_) {
        input_ = input;
        nodes_.clear();
        edges_.clear();
        size_ = {0, 0};
        if (!chart().edges.empty())
            startLayout();
    }
    fitScrollBars();
}

void GraphView::startLayout()
{
    if (dot_) {
        dot_->disconnect(this);
        dot_->kill();
        dot_->deleteLater();
    }
    problem_ = tr("Laying out the graph…");
    dot_ = new QProcess(this);
    connect(dot_, &QProcess::finished, this, [this] { readLayout(dot_->readAllStandardOutput()); });
    connect(dot_, &QProcess::errorOccurred, this, [this] {
        problem_ = tr("The graph is laid out by the program dot. Install graphviz.");
        viewport()->update();
    });
    dot_->start("dot", {"-Tjson0"});
    dot_->write(input_);
    dot_->closeWriteChannel();
}

void GraphView::readLayout(const QByteArray& json)
{
    const QJsonObject graph = QJsonDocument::fromJson(json).object();
    const QJsonArray nodes = graph["objects"].toArray();
    const QJsonArray edges = graph["edges"].toArray();
    problem_ = tr("Graphviz could not lay out the graph.");
    viewport()->update();
    if (nodes.size() != chart().nodes.size() || edges.size() != countOf(chart().edges))
        return;

    const QString box = graph["bb"].toString();
    size_ = {box.section(',', 2, 2).toDouble(), box.section(',', 3, 3).toDouble()};
    // Graphviz counts y upwards.
    const auto pointOf = [this](const QString& text) {
        return QPointF(text.section(',', -2, -2).toDouble(), size_.height() - text.section(',', -1).toDouble());
    };
    for (int node = 0; node < nodes.size(); ++node)
        nodes_.push_back(centredAt(pointOf(nodes[node]["pos"].toString()), sizeOf(chart().nodes[node]) + nodePadding));

    edges_.resize(chart().edges.size());
    for (const QJsonValue entry : edges) {
        const int index = std::clamp(entry["id"].toString().toInt(), 0, countOf(edges_) - 1);
        // The first point is the tip of the arrow, and the rest are those of a cubic spline.
        const QStringList points = entry["pos"].toString().split(' ');
        DrawnEdge& edge = edges_[index];
        edge.tip = pointOf(points.value(0));
        edge.curve.moveTo(pointOf(points.value(1)));
        for (int i = 2; i + 2 < points.size(); i += 3)
            edge.curve.cubicTo(pointOf(points[i]), pointOf(points[i + 1]), pointOf(points[i + 2]));
        edge.label = centredAt(pointOf(entry["lp"].toString()), sizeOf(chart().edges[index].label));
    }
    fitScrollBars();
}

QTransform GraphView::placement() const
{
    constexpr double smallestScale = 0.75;
    constexpr double largestScale = 1.3;
    const QSizeF room = viewport()->size();
    const QSizeF whole = wholeSize();
    const double scale =
        std::clamp(std::min(room.width() / whole.width(), room.height() / whole.height()), smallestScale, largestScale);
    const QSizeF spare = (room - whole * scale).expandedTo({0, 0}) / 2;
    return QTransform::fromTranslate(spare.width() - horizontalScrollBar()->value(),
                                     spare.height() - verticalScrollBar()->value())
        .scale(scale, scale)
        .translate(graphMargin, graphMargin);
}

void GraphView::fitScrollBars()
{
    const QSize beyond = wholeSize() * placement().m11() - viewport()->size() - QSize(1, 1);
    horizontalScrollBar()->setRange(0, std::max(0, beyond.width()));
    verticalScrollBar()->setRange(0, std::max(0, beyond.height()));
    horizontalScrollBar()->setPageStep(viewport()->width());
    verticalScrollBar()->setPageStep(viewport()->height());
    for (QScrollBar* bar : {horizontalScrollBar(), verticalScrollBar()})
        bar->setSingleStep(fontMetrics().height());
}

QRectF GraphView::areaOf(Spot spot) const
{
    return spot.category < countOf(edges_) ? placement().mapRect(edges_[spot.category].label) : QRectF();
}

std::optional<ChartView::Spot> GraphView::spotAt(const QPointF& point) const
{
    for (int edge = 0; edge < countOf(edges_); ++edge)
        if (areaOf({.category = edge}).contains(point))
            return Spot{.category = edge};
    return std::nullopt;
}

QString GraphView::describe(Spot spot) const
{
    return chart().categories[spot.category] + '\n' +
           countText(static_cast<std::uint64_t>(chart().series[0].values[spot.category]), "time");
}

void GraphView::reveal(Spot spot)
{
    const QRect area = areaOf(spot).toRect();
    if (viewport()->rect().contains(area))
        return;
    const QPoint shift = area.center() - viewport()->rect().center();
    horizontalScrollBar()->setValue(horizontalScrollBar()->value() + shift.x());
    verticalScrollBar()->setValue(verticalScrollBar()->value() + shift.y());
}

QSize GraphView::wholeSize() const
{
    return (size_ + QSizeF(2 * graphMargin, 2 * graphMargin)).toSize();
}

void GraphView::paintVisible(QPainter& painter)
{
    if (nodes_.empty()) {
        painter.setPen(foreground(Tone::Muted));
        painter.drawText(viewport()->rect(), Qt::AlignCenter, problem_);
        return;
    }
    painter.save();
    painter.setTransform(QTransform(placement()).translate(-graphMargin, -graphMargin), true);
    paintWhole(painter);
    painter.restore();
}

void GraphView::paintWhole(QPainter& painter)
{
    painter.translate(graphMargin, graphMargin);
    painter.setRenderHint(QPainter::Antialiasing);
    for (std::size_t i = 0; i < edges_.size(); ++i) {
        const bool fails = chart().edges[i].onFailingPath;
        const QColor ink = foreground(fails ? Tone::Bad : Tone::Muted);
        painter.strokePath(edges_[i].curve, QPen(ink, fails ? 2.5 : 1));
        painter.setPen(Qt::NoPen);
        painter.setBrush(ink);
        drawArrowHead(painter, edges_[i].curve.currentPosition(), edges_[i].tip);
        painter.setPen(foreground(fails ? Tone::Bad : Tone::Plain));
        painter.drawText(edges_[i].label, Qt::AlignCenter | Qt::TextDontClip, chart().edges[i].label);
    }
    for (int node = 0; node < countOf(nodes_); ++node) {
        painter.setPen(foreground(Tone::Accent));
        painter.setBrush(tint(Tone::Accent, 0.14));
        painter.drawRoundedRect(nodes_[node], 6, 6);
        painter.setPen(foreground(Tone::Plain));
        painter.drawText(nodes_[node], Qt::AlignCenter, chart().nodes[node]);
    }
}

} // namespace whittle::widgets
