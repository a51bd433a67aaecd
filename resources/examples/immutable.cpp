// An immutable state: each command returns its successor. Typing keeps what was undone, so a redo brings back an
// abandoned text. That shrinks to type, undo, type.
#include <whittle/whittle.hpp>

#include <memory>
#include <string>

namespace gen = whittle::gen;

namespace {

/// A text with its history. Versions share what they have in common.
class Document {
public:
    Document() = default;

    Document typed(char letter) const
    {
#ifdef FIXED
        return {text_ + letter, pushed(past_), nullptr};
#else
        return {text_ + letter, pushed(past_), future_};
#endif
    }
    Document undone() const
    {
        return {past_->text, past_->rest, pushed(future_)};
    }
    Document redone() const
    {
        return {future_->text, pushed(past_), future_->rest};
    }

    const std::string& text() const
    {
        return text_;
    }
    bool canUndo() const
    {
        return past_ != nullptr;
    }
    bool canRedo() const
    {
        return future_ != nullptr;
    }

private:
    struct Version;
    using Versions = std::shared_ptr<const Version>;
    struct Version {
        std::string text;
        Versions rest;
    };

    Document(std::string text, Versions past, Versions future)
        : text_(std::move(text)), past_(std::move(past)), future_(std::move(future))
    {
    }
    Versions pushed(const Versions& rest) const
    {
        return std::make_shared<const Version>(Version{text_, rest});
    }

    std::string text_;
    Versions past_;
    Versions future_;
};

/// All that was typed, of which the first `kept` letters have not been undone.
struct Model {
    std::string letters;
    std::size_t kept = 0;

    std::string text() const { return letters.substr(0, kept); }
    bool canUndo() const { return kept > 0; }
    bool canRedo() const { return kept < letters.size(); }
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    // The two keep their history in different ways. A view of the same shape lets the explorer compare them.
    const auto view = [](const auto& state) {
        return whittle::fields("text", state.text(), "canRedo", state.canRedo());
    };

    suite.stateful<Model, Document>("immutable")
        .model([] { return Model{}; })
        .sut([] { return Document{}; })
        .showModel(view)
        .showSut(view)

        .command("type")
        .forall("letter", gen::character())
        .describe([](char letter) { return std::string("type ") + letter; })
        .transform([](char letter, const Document& old) { return old.typed(letter); })
        .next([](char letter, Model& model) {
            model = {model.text() + letter, model.kept + 1};
        })

        .command("undo")
        .pre([](const Model& model) { return model.canUndo(); })
        .transform([](const Document& old) { return old.undone(); })
        .next([](Model& model) { --model.kept; })

        .command("redo")
        .pre([](const Model& model) { return model.canRedo(); })
        .transform([](const Document& old) { return old.redone(); })
        .next([](Model& model) { ++model.kept; })

        .invariant("same text and history", [](const Model& model, const Document& document) {
            WHITTLE_CHECK(document.text() == model.text());
            WHITTLE_CHECK(document.canUndo() == model.canUndo());
            WHITTLE_CHECK(document.canRedo() == model.canRedo());
        });
}
