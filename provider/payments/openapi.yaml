# What the payments service publishes about itself. It replays no pacts, so the gate compares the shop's with this.
openapi: 3.1.0
info: { title: Payments, version: '2026-01' }
servers:
  - url: https://payments.example
paths:
  /charges:
    post:
      parameters:
        - name: Idempotency-Key
          in: header
          required: true
          description: A charge that is repeated under its key gets the first answer, and takes no more money.
          schema: { type: string }
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/NewCharge' }
      responses:
        '201':
          description: The customer was charged.
          content:
            application/json:
              schema:
                type: object
                required: [id, status]
                properties:
                  id: { type: string }
                  status: { type: string, const: succeeded }
        '402':
          description: The card was declined.
          content:
            application/json:
              schema:
                type: object
                required: [status, reason]
                properties:
                  status: { type: string, const: declined }
                  reason: { type: string }
components:
  schemas:
    NewCharge:
      type: object
      required: [customerId, totals]
      properties:
        customerId: { type: integer }
        paymentMethod:
          type: string
          description: A card's token. Without one, the customer's saved card is charged.
        totals:
          type: array
          minItems: 1
          items:
            type: object
            required: [currency, cents]
            properties:
              currency: { type: string }
              cents: { type: integer }
