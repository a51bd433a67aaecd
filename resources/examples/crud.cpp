// Create, read, update and delete, with a struct for an argument and ids that only the system knows.
// An update leaves the old address in the index, which shrinks to create, update, lookUp.
#include <whittle/whittle.hpp>

#include <map>
#include <optional>
#include <string>

namespace gen = whittle::gen;

namespace {

struct User {
    std::string email;
    int age = 0;

    friend bool operator==(const User&, const User&) = default;
};

/// No two users may have the same address.
class Directory {
public:
    int create(const User& user)
    {
        users_[++lastId_] = user;
        return byEmail_[user.email] = lastId_;
    }
    User read(int id) const { return users_.at(id); }
    void update(int id, const User& user)
    {
#ifdef FIXED
        byEmail_.erase(users_.at(id).email);
#endif
        users_.at(id) = user;
        byEmail_[user.email] = id;
    }
    void remove(int id)
    {
        byEmail_.erase(users_.at(id).email);
        users_.erase(id);
    }
    std::optional<int> lookUp(const std::string& email) const
    {
        return byEmail_.contains(email) ? std::optional(byEmail_.at(email)) : std::nullopt;
    }

private:
    std::map<int, User> users_;
    std::map<std::string, int> byEmail_;
    int lastId_ = 100;
};

// The model has no index: it searches, which is slow and plainly right.
using Id = whittle::Ref<int>;
using Users = std::map<Id, User>;

std::optional<Id> ownerOf(const std::string& email, const Users& model)
{
    for (const auto& [id, user] : model)
        if (user.email == email)
            return id;
    return std::nullopt;
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Users, Directory>("crud");
    test.model([] { return Users{}; }).sut([] { return Directory{}; });

    const auto knownId = [](const Users& model) { return gen::keyOf(model); };
    const auto anyUser = gen::record<User>(gen::field("email", &User::email, gen::email()),
                                           gen::field("age", &User::age, gen::integer(0, 120)));

    test.command("create")
        .forall("user", anyUser)
        .pre([](const User& user, const Users& model) { return !ownerOf(user.email, model); })
        .exec([](const User& user, Directory& directory) { return directory.create(user); })
        .next([](const User& user, Users& model, Id id) { model[id] = user; });

    test.command("read")
        .forall("id", knownId)
        .exec([](int id, Directory& directory) { return directory.read(id); })
        .expect([](Id id, const Users& model) { return model.at(id); });

    test.command("update")
        .forall("id", knownId)
        .forall("user", anyUser)
        .pre([](Id id, const User& user, const Users& model) { return ownerOf(user.email, model).value_or(id) == id; })
        .exec([](int id, const User& user, Directory& directory) { directory.update(id, user); })
        .next([](Id id, const User& user, Users& model) { model[id] = user; });

    test.command("remove")
        .forall("id", knownId)
        .exec([](int id, Directory& directory) { directory.remove(id); })
        .next([](Id id, Users& model) { model.erase(id); });

    // An expected Ref is compared by the value that it stands for.
    test.command("lookUp")
        .forall("email", gen::email())
        .exec([](const std::string& email, Directory& directory) { return directory.lookUp(email); })
        .expect(ownerOf);
}
