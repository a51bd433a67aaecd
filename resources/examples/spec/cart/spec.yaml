# A shopping cart, with each of the five shapes of property and every kind of generator.
feature:
  name: cart

ears_requirements:
  - id: EARS-001
    pattern: ubiquitous
    text: The cart shall total the price times the quantity of each item.
  - id: EARS-002
    pattern: event-driven
    text: When a saved cart is loaded, the cart shall hold the items that it was saved with.
  - id: EARS-003
    pattern: event-driven
    text: When two carts are merged, the cart shall hold the same items whichever came first.
  - id: EARS-004
    pattern: state-driven
    text: While the customer is a member, the shop shall never charge more than the total.
  - id: EARS-005
    pattern: unwanted-behavior
    text: If an item is out of stock, then the shop shall offer to order it.

properties:
  - id: PROP-001
    name: total_sums_the_items
    description: "Invariant: the total is the sum of the lines"
    ears_ref: EARS-001
    property: |
      forall basket in any_cart:
        assert basket.total() == sum(item.cents * item.quantity for item in basket.items)
        assert approx(basket.kilograms(), sum(item.kilograms * item.quantity for item in basket.items))

  - id: PROP-002
    name: loading_undoes_saving
    description: "Round trip: a cart survives being saved as text"
    ears_ref: EARS-002
    property: |
      forall basket in any_cart:
        assert load(save(basket)) == basket

  - id: PROP-003
    name: tidying_twice_changes_nothing
    description: "Idempotent: a tidy cart stays as it is"
    property: |
      forall basket in any_cart:
        assert tidy(tidy(basket)) == tidy(basket)

  - id: PROP-004
    name: merging_ignores_order
    description: "Commutative: either cart may come first"
    ears_ref: EARS-003
    property: |
      forall ours in any_cart:
        forall theirs in any_cart:
          assert merge(ours, theirs) == merge(theirs, ours)

  - id: PROP-005
    name: adding_raises_the_total
    description: "Algebraic: the total after adding follows from the item alone"
    ears_ref: EARS-001
    property: |
      forall items in goods, item in bulk_item:
        let before = cart.total()
        cart.add(item)
        assert cart.total() - before == item.cents * item.quantity
        assert item in cart.items
        assert fill(items).total() == sum(each.cents * each.quantity for each in items)

  - id: PROP-006
    name: members_never_pay_more
    description: "A member's discount is a whole number of cents, rounded down"
    ears_ref: EARS-004
    property: |
      forall basket in any_cart, buyer in members, rate in percent:
        let total = basket.total()
        assert 0 <= charge(basket, buyer, rate) <= total
        assert charge(basket, buyer, rate) == total - total * rate / 100
    generators:
      buyer: member

generators:
  any_item:
    type: Item
    constraints:
      sku: uuid
      name: non_empty_string
      cents: int_range(0, 100000)
      quantity: int_range(1, 50)
      kilograms: weight
      gift: flag
  bulk_item:
    base: any_item
    filter: item.quantity >= 10 and not item.gift
  goods:
    type: list
    element: any_item
    constraints: {min_length: 1, max_length: 5}
  any_cart:
    type: Cart
    constraints:
      items: list_of(any_item, min=0, max=8)
  # `member` is left unconstrained, so it is drawn from its type and the filter below can use it.
  any_customer:
    type: Customer
    constraints:
      email: email_format
      postcode: postcode
      rating: float_range(1.0, 5.0)
  member:
    base: any_customer
    filter: customer.member
  postcode:
    type: string
    constraints: {min_length: 4, max_length: 8}
  percent:
    type: int
    constraints: {min: 0, max: 100}
  weight:
    type: float
    constraints: {min: 0.01, max: 30}
  flag:
    type: bool
