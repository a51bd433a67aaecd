#include "spec/emit/generate.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "files/documents.hpp"
#include "spec/identifiers.hpp"
#include "spec/read/parser.hpp"
#include "spec/read/read.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace {

/// Returns the first line of a file whose other lines are `body`.
/// This must not change, or files that were already generated would seem edited.
std::string checksumLine(std::string_view fileName, std::string_view body)
{
    std::uint64_t hash = 0xCBF29CE484222325U; // FNV-1a
    for (const char c : body)
        hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
    return (fileName.ends_with(".py") ? "# " : "// ") + std::string("Written by whittle generate, which keeps this ") +
           "file once it is edited. Checksum " + std::to_string(hash) + "\n";
}

SourceFile withChecksum(SourceFile file)
{
    file.content.insert(0, "\n");
    file.content.insert(0, checksumLine(file.name, file.content));
    return file;
}

/// Returns the feature's name without the number that autospec puts before it.
std::string featureName(const Spec& spec)
{
    std::string name = snakeCase(spec.feature);
    name.erase(0, name.find_first_not_of("0123456789_"));
    return name;
}

void requireKnownFrameworks(const Spec& spec)
{
    Problems problems(spec.file);
    for (const Property& property : spec.properties) {
        if (property.otherFramework)
            problems.error(property.otherFramework->at, otherFrameworkMessage(property.otherFramework->name));
    }
    throwIfErrors(std::move(problems).sorted());
}

} // namespace

Generated generateTests(const Spec& spec, const GenerateOptions& options)
{
    if (!options.framework)
        requireKnownFrameworks(spec);
    constexpr std::array emitters{emitHypothesis, emitFastCheck, emitGopter};
    Problems problems(spec.file);
    Generated generated;
    std::string feature = featureName(spec);
    if (!isName(feature)) {
        feature = "feature";
        if (options.module.empty())
            problems.warn({}, "the feature " + quotedForMessage(spec.feature) +
                                  " cannot name a module, so the tests use \"feature\"; name one with --module");
    }
    for (const Framework framework : {Framework::Hypothesis, Framework::FastCheck, Framework::Gopter}) {
        EmitRequest request{.spec = spec,
                            .properties = {},
                            .feature = feature,
                            .module = options.module.empty() ? feature : options.module,
                            .problems = problems};
        for (const Property& property : spec.properties) {
            if (options.framework.value_or(property.framework.value_or(Framework::Hypothesis)) == framework)
                request.properties.push_back(&property);
        }
        if (request.properties.empty())
            continue;
        const SourceFile tests = emitters.at(static_cast<std::size_t>(framework))(request);
        generated.files.push_back(withChecksum(tests));
        for (SourceFile& support : supportFiles()) {
            if (!support.name.ends_with(tests.name.substr(tests.name.rfind('.'))))
                continue;
            if (framework == Framework::Gopter)
                support.content.replace(0, support.content.find('\n'), "package " + request.module);
            generated.files.push_back(withChecksum(std::move(support)));
        }
    }
    generated.warnings = std::move(problems).sorted();
    return generated;
}

Outcome writeGenerated(const SourceFile& file, const std::filesystem::path& folder)
{
    const std::filesystem::path path = folder / file.name;
    std::error_code error;
    if (std::filesystem::exists(path, error)) {
        std::string old;
        try {
            old = readTextFile(path, limits::fileBytes);
        } catch (const Error&) {
            return Outcome::Kept;
        }
        // Line endings that version control changed do not count as an edit.
        std::erase(old, '\r');
        if (old == file.content)
            return Outcome::UpToDate;
        if (!old.starts_with(checksumLine(file.name, std::string_view(old).substr(old.find('\n') + 1))))
            return Outcome::Kept;
    }
    std::filesystem::create_directories(folder, error);
    if (error)
        throw Error(printable(folder.string()) + ": cannot make this folder: " + error.message());
    writeFile(path, file.content);
    return Outcome::Written;
}

} // namespace whittle::engine::spec
