// A class whose members come from Debian's libraries, which were not written for Whittle.
#include <QHash>
#include <QMap>
#include <QQueue>
#include <QSet>
#include <QString>
#include <boost/circular_buffer.hpp>
#include <boost/heap/fibonacci_heap.hpp>
#include <boost/heap/priority_queue.hpp>
#include <sqlite3.h>
#include <whittle/whittle.hpp>

namespace {

/// A pretty-printer of the user's own claims this type.
class Money {
    [[maybe_unused]] long cents_ = 250;
};

class Borrowed {
public:
    Borrowed()
    {
        queue_.enqueue("first");
        heap_.push(1);
        heap_.push(5);
        for (const int value : {7, 8, 9})
            nodes_.push(value);
        ring_.push_back(3);
        sqlite3_open(":memory:", &database_);
    }
    Borrowed(const Borrowed&) = delete;
    ~Borrowed() { sqlite3_close(database_); }

private:
    QString text_ = QStringLiteral("Grüße");
    QByteArray bytes_ = "abc";
    QList<int> list_{1, 2};
    QQueue<QString> queue_;
    QMap<QString, int> map_{{"a", 1}, {"b", 2}};
    QMap<int, int> emptyMap_;
    QHash<int, QString> hash_{{1, "one"}};
    QSet<int> set_{4};
    boost::heap::priority_queue<int> heap_;
    boost::circular_buffer<int> ring_{3};
    sqlite3* database_ = nullptr;
    [[maybe_unused]] Money money_;
    boost::heap::fibonacci_heap<int> nodes_;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    suite.stateful<int, std::unique_ptr<Borrowed>>("borrowed")
        .model([] { return 0; })
        .sut([] { return std::make_unique<Borrowed>(); })
        .command("fail")
        .run([](int&, std::unique_ptr<Borrowed>&) { WHITTLE_CHECK(false); });
}
