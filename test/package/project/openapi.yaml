openapi: 3.1.0
info: { title: Shop, version: '1' }
paths:
  /products:
    get:
      parameters: [{ name: q, in: query, schema: { type: string } }]
      responses:
        '200':
          description: The products found
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Product' } }
  /products/{id}:
    get:
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      responses:
        '200':
          description: A product
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Product' }
components:
  schemas:
    Product:
      type: object
      additionalProperties: false
      required: [id, name, price, currency]
      properties:
        id: { type: integer, minimum: 1, maximum: 1000000 }
        name: { type: string, minLength: 1 }
        price: { type: number, exclusiveMinimum: 0 }
        currency: { enum: [EUR, GBP] }
        contact: { type: string, format: email }
