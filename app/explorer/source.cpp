#include "app/explorer/source.hpp"

#include "widgets/common/text.hpp"

namespace whittle::explorer {

using widgets::Exhibit;

std::vector<Exhibit> exhibitsOf(const TestState& test)
{
    std::vector<Exhibit> exhibits;
    for (std::size_t i = 0; test.report && i < test.report->failures.size(); ++i) {
        const engine::Failure& failure = test.report->failures[i];
        exhibits.push_back({QString("failure %1 of %2").arg(i).arg(test.edition),
                            QObject::tr("Failure %1: ").arg(i + 1) + widgets::lineOf(failure.violation.where),
                            {test.report, &failure.shrunk},
                            {test.report, &failure},
                            test.stage != engine::Stage::Done && !failure.shrinking.finished});
    }
    exhibits.insert(exhibits.end(), test.extras.begin(), test.extras.end());
    return exhibits;
}

void addExtra(TestState& test, const Exhibit& extra)
{
    constexpr std::size_t mostExtras = 12;
    if (const auto old = std::ranges::find(test.extras, extra.title, &Exhibit::title); old != test.extras.end()) {
        if (std::exchange(*old, extra).key == extra.key)
            return;
    } else {
        if (test.extras.size() == mostExtras)
            test.extras.erase(test.extras.begin() + 1);
        test.extras.push_back(extra);
    }
    test.chosen = extra.key;
}

TestState* leadingTest(Source& source)
{
    const auto rank = [](const TestState& test) {
        if (test.waiting || !test.report)
            return 4;
        if (!test.report->failures.empty())
            return 0;
        return test.stage != engine::Stage::Done ? 1 : test.report->status == engine::Status::Error ? 2 : 3;
    };
    const auto leading = std::ranges::min_element(source.tests, {}, rank);
    return leading == source.tests.end() ? nullptr : &*leading;
}

TestState* findTest(Source& source, const std::string& name)
{
    const auto found =
        std::ranges::find_if(source.tests, [&](const TestState& test) { return test.info.name == name; });
    return found == source.tests.end() ? nullptr : &*found;
}

QString nameOf(const Source& source)
{
    const std::filesystem::path name = source.file.filename();
    return widgets::pathText(name.stem() == "spec" ? source.file.parent_path().filename() / name : name);
}

} // namespace whittle::explorer
