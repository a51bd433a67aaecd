// What the measures of the window share.
#pragma once

#include <QElapsedTimer>
#include <QTimer>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <vector>

namespace whittle::testing {

inline double millisecondsOf(const QElapsedTimer& clock)
{
    return static_cast<double>(clock.nsecsElapsed()) / 1e6;
}

/// Unlike the wall clock, this leaves out the time that other programs had the cores.
inline double threadMilliseconds()
{
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) * 1e3 + static_cast<double>(now.tv_nsec) / 1e6;
}

inline double median(std::vector<double> values)
{
    std::ranges::sort(values);
    return values[values.size() / 2];
}

inline void printRow(const QString& measure, const QString& figure, const char* target, bool met)
{
    std::printf("| %s | %s | %s | %s |\n", qPrintable(measure), qPrintable(figure), target, met ? "met" : "MISSED");
    std::fflush(stdout);
}

inline void printTimes(const QString& measure, const std::vector<double>& times, const char* target, double limit)
{
    const double worst = std::ranges::max(times);
    printRow(measure, QString::asprintf("median %.1f ms, worst of %zu %.1f ms", median(times), times.size(), worst),
             target, worst < limit);
}

/// Measures the longest gap between the ticks of a 1 ms timer, for as long as it lives.
class StallMeter {
public:
    StallMeter()
    {
        timer_.setTimerType(Qt::PreciseTimer);
        QObject::connect(&timer_, &QTimer::timeout, [this] { tick(); });
        gap_.start();
        timer_.start(1);
    }

    /// Names what the window does from now on, so that the result can say when it worked longest.
    void begin(const QString& activity) { activity_ = ", " + activity; }

    void print(const QString& what) const
    {
        printRow("Longest stall: " + what,
                 QString::asprintf("%.0f ms (%.0f ms of work%s)", longest_, busiest_, qPrintable(busiestActivity_)),
                 "under 50 ms", longest_ < 50);
    }

private:
    void tick()
    {
        longest_ = std::max(longest_, millisecondsOf(gap_));
        const double now = threadMilliseconds();
        if (now - worked_ > busiest_) {
            busiest_ = now - worked_;
            busiestActivity_ = activity_;
        }
        worked_ = now;
        gap_.start();
    }

    QTimer timer_;
    QElapsedTimer gap_;
    double longest_ = 0;
    double busiest_ = 0;
    double worked_ = threadMilliseconds();
    QString activity_;
    QString busiestActivity_;
};

/// These two are in large_states.cpp and reading.cpp.
void measureLargeStates();
void measureReading();

} // namespace whittle::testing
