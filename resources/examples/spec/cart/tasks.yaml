phases:
  - title: The cart
    tasks:
      - id: T001
        title: Add items and total them
        verification:
          addresses_requirements: [EARS-001]
      - id: T002
        title: Save and load a cart
        verification:
          properties: [PROP-002]
      - id: T003
        title: Tidy and merge carts
        verification:
          properties: [PROP-003, PROP-004]
  - title: The shop
    tasks:
      - id: T004
        title: Offer to order what is out of stock
        verification:
          addresses_requirements: [EARS-005]
