#include "cli/shell.hpp"
#include "export/export.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::engine;
using namespace whittle::testing;

class BrowserTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

    /// The page forbids scripts, so it is put in a frame and examined from outside. `expression` sees it as `page`.
    std::string inChromium(const std::string& expression)
    {
        shell->write("outer.html", "<body><script>function examine(frame) { const page = frame.contentDocument;"
                                   "document.body.textContent = 'RESULT ' + (" +
                                       expression +
                                       ") + ' END'; }</script>"
                                       "<iframe src=page.html width=1280 height=720 onload='examine(this)'></iframe>");
        last = shell->run("HOME=$PWD chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
                          "--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile "
                          "--allow-file-access-from-files --dump-dom \"file://$PWD/outer.html\"");
        return last.output;
    }

private slots:
    void init() { shell.emplace(); }

    void thePageOpensOnTheFailingStepAndStepsBack()
    {
        RUN(0, R"(whittle run "$EXAMPLES/stack.so" --seed 1 --report report.json
            whittle export report.json --as html --output page.html)");
        const std::string shown = R"(Array.from(page.querySelectorAll('.panel')).filter(panel => panel.offsetHeight > 0)
            .map(panel => [panel.previousSibling.innerText, panel.querySelectorAll('.differs').length].join(' ')))";
        VERIFY_HAS(inChromium(shown), "RESULT 4  clear() -&gt; 2fails 3 END");
        VERIFY_HAS(inChromium("page.querySelector('[for=step2]').click(), " + shown),
                   "RESULT 2  push(text=\"AAAAA\") 0 END");
        VERIFY_HAS(inChromium("page.querySelector('.bar.ran').offsetWidth > 0 && page.body.scrollWidth <= 1280"),
                   "RESULT true END");
    }

    void namesStayTextAndNothingIsFetched()
    {
        const Report report = fullReport("\"'><script>x</script><img src=x onerror=x></title></style>=1+1");
        shell->write("page.html",
                     exportFailure(ExportForm::Html, report.subject, report.tests[0], report.tests[0].failures[0]));
        VERIFY_HAS(inChromium("[page.querySelectorAll('script, img, [onerror], [src], [href]').length, "
                              "page.querySelector('h1').innerText.includes('<script>x<\\/script>')]"),
                   "RESULT 0,true END");
    }
};

QTEST_GUILESS_MAIN(BrowserTest)
#include "browser_test.moc"
