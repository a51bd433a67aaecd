// The system behind cart/spec.yaml. `save` does not escape a name, so PROP-002 fails on a quote or a backslash.
#include <whittle/spec.hpp>

#include <algorithm>
#include <iomanip>
#include <sstream>
#include <string>
#include <vector>

namespace gen = whittle::gen;

namespace {

struct Item {
    std::string sku;
    std::string name;
    std::int64_t cents = 0;
    int quantity = 1;
    double kilograms = 0;
    bool gift = false;

    auto key() const { return std::tie(sku, name, cents, kilograms, gift); }
};

struct Customer {
    std::string email;
    std::string postcode;
    double rating = 0;
    bool member = false;
};

struct Cart {
    std::vector<Item> items;

    void add(const Item& item) { items.push_back(item); }

    std::int64_t total() const
    {
        std::int64_t cents = 0;
        for (const Item& item : items)
            cents += item.cents * item.quantity;
        return cents;
    }

    double kilograms() const
    {
        double sum = 0;
        for (const Item& item : items)
            sum += item.kilograms * item.quantity;
        return sum;
    }
};

std::string save(const Cart& cart)
{
    std::ostringstream out;
    out << std::setprecision(17);
    for (const Item& item : cart.items) {
        out << item.sku << ' ' << item.cents << ' ' << item.quantity << ' ' << item.kilograms << ' ' << item.gift
            << ' ';
#ifdef FIXED
        out << std::quoted(item.name) << '\n';
#else
        out << '"' << item.name << "\"\n";
#endif
    }
    return out.str();
}

Cart load(const std::string& text)
{
    std::istringstream in(text);
    Cart cart;
    for (Item item;
         in >> item.sku >> item.cents >> item.quantity >> item.kilograms >> item.gift >> std::quoted(item.name);)
        cart.add(item);
    return cart;
}

/// In order, with one line for each kind of item.
Cart tidy(Cart cart)
{
    std::ranges::sort(cart.items, {}, &Item::key);
    Cart tidied;
    for (const Item& item : cart.items) {
        if (!tidied.items.empty() && tidied.items.back().key() == item.key())
            tidied.items.back().quantity += item.quantity;
        else
            tidied.add(item);
    }
    return tidied;
}

Cart merge(Cart ours, const Cart& theirs)
{
    ours.items.insert(ours.items.end(), theirs.items.begin(), theirs.items.end());
    return tidy(std::move(ours));
}

std::int64_t charge(const Cart& cart, const Customer& customer, int percentOff)
{
    return cart.total() - (customer.member ? cart.total() * percentOff / 100 : 0);
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto& bindings = suite.extension<whittle::Bindings>();
    bindings.type<Item>("Item")
        .field("sku", &Item::sku)
        .field("name", &Item::name)
        .field("cents", &Item::cents)
        .field("quantity", &Item::quantity)
        .field("kilograms", &Item::kilograms)
        .field("gift", &Item::gift);
    bindings.type<Customer>("Customer")
        .field("email", &Customer::email)
        .field("postcode", &Customer::postcode)
        .field("rating", &Customer::rating)
        .field("member", &Customer::member);
    bindings.type<Cart>("Cart")
        .field("items", &Cart::items)
        .method("add", &Cart::add)
        .method("total", &Cart::total)
        .method("kilograms", &Cart::kilograms);
    bindings.function("save", &save);
    bindings.function("load", &load);
    bindings.function("tidy", &tidy);
    bindings.function("merge", &merge);
    bindings.function("charge", &charge);
    bindings.function("fill", [](std::vector<Item> items) { return Cart{std::move(items)}; });

    // A plugin can have tests of its own as well.
    suite.property("cart").forall("name", gen::string()).holds([](const std::string& name) {
        const Cart loaded = load(save({{Item{.sku = "1", .name = name}}}));
        WHITTLE_CHECK((loaded.items.empty() ? "" : loaded.items[0].name) == name);
    });
}
