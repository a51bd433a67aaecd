// A real C library under allocation faults. In libxml2 2.9.14, when one allocation fails, xmlCopyDoc may report no
// error and return a copy that lacks an attribute or a text.
#include <whittle/whittle.hpp>

#include <libxml/tree.h>
#include <memory>
#include <string>

namespace gen = whittle::gen;

namespace {

using Document = std::unique_ptr<xmlDoc, decltype(&xmlFreeDoc)>;

const xmlChar* xml(const std::string& text)
{
    return reinterpret_cast<const xmlChar*>(text.c_str());
}

std::string textOf(const Document& document)
{
    xmlChar* bytes = nullptr;
    int size = 0;
    xmlDocDumpMemory(document.get(), &bytes, &size);
    std::string text(bytes, bytes + size);
    xmlFree(bytes);
    return text;
}

void ignoreError(void*, const char*, ...) {}

struct Documents {
    Documents() { xmlDocSetRootElement(original.get(), xmlNewNode(nullptr, xml("root"))); }

    Document original{xmlNewDoc(xml("1.0")), xmlFreeDoc};
    Document copy{nullptr, xmlFreeDoc};
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    xmlSetGenericErrorFunc(nullptr, &ignoreError);
    auto test = suite.stateful<Documents>("libxml2").sut([] { return Documents(); }).maxCommands(20);
    test.showSut(
        [](const Documents& both) { return std::pair(textOf(both.original), both.copy ? textOf(both.copy) : ""); });
    const auto word = gen::string().alphabet("abc").length(1, 3);

    test.command("append")
        .forall("name", word)
        .forall("text", word)
        .run([](const std::string& name, const std::string& text, Documents& both) {
            xmlNode* child = xmlNewChild(xmlDocGetRootElement(both.original.get()), nullptr, xml(name), xml(text));
            xmlSetProp(child, xml("id"), xml(text));
        });

    // A C function tells of a failure by its result, which is right only if there was a fault.
    test.command("copy")
        .faults(whittle::Faults::Allocation)
        .exec([](Documents& both) { both.copy.reset(xmlCopyDoc(both.original.get(), 1)); })
        .post([](const Documents& both) {
            WHITTLE_CHECK((both.copy || whittle::faulted()));
            if (both.copy)
                WHITTLE_CHECK(textOf(both.copy) == textOf(both.original));
        });
}
