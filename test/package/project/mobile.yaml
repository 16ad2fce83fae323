- interaction: a product by id
  request: { method: GET, path: /products/7 }
  response:
    status: 200
    body: { name: Mug, price: 9.5 }
    matchers:
      body:
        name: { type: string }
        price: { type: number, minimum: 0 }
