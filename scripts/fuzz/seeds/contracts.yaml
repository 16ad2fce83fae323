- interaction: a search
  given: [a shop is open, { name: an order exists, params: { id: 7 } }]
  request: &request
    method: GET
    path: /shops/{shop}/orders
    params: { shop: 7 }
    query: { page: 1, tags: [a, b] }
    matchers:
      params: { shop: { fromState: id } }
      query: { page: { type: integer, minimum: 1 } }
  response:
    status: 200
    headers: { ETag: abc }
    body: { items: [{ id: 9007199254740993, price: 1.50, note: null, state: open }], next: 'https://a.test/2' }
    matchers:
      headers: { ETag: { pattern: '^\w+$', maxLength: 40 } }
      body:
        items[*].id: { type: integer }
        items: { minItems: 1, maxItems: 20 }
        items[*].price: { type: number, exclusiveMinimum: 0 }
        items[*].note: { type: string, nullable: true }
        items[*].state: { enum: [open, paid] }
        next: { format: url, optional: true }
- interaction: a form
  request:
    <<: *request
    method: POST
    headers: { Content-Type: application/x-www-form-urlencoded }
    body: { name: Ann, age: 30 }
    matchers: { body: { age: { type: integer } } }
  response:
    status: 201
    body: |
      created 1
    matchers: { body: { $: { pattern: '^created \d+' } } }
- interaction: nested matchers
  request:
    method: PUT
    path: /maps/1
    body: { byName: { a: { n: 1 } }, list: [[1, 2]] }
    matchers:
      path: { pattern: '^/maps/\d+$' }
      body:
        byName.a: { properties: { n: { type: integer } } }
        list: { items: { items: { type: number } } }
  response: { status: 204 }
