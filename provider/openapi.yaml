# Generated from the zod schemas by "npx jiti provider/openapi/write.ts".
openapi: 3.1.0
info:
  title: Shop
  version: '1'
security:
  - apiKey: []
paths:
  /products:
    get:
      parameters:
        - name: currency
          in: query
          required: false
          schema:
            type: string
            enum:
              - USD
              - EUR
        - name: inStock
          in: query
          required: false
          schema:
            type: boolean
        - name: sort
          in: query
          required: false
          schema:
            default: name
            type: string
            enum:
              - name
              - -name
              - price
              - -price
        - name: limit
          in: query
          required: false
          schema:
            default: 25
            type: number
            maximum: 100
        - name: cursor
          in: query
          required: false
          schema:
            type: string
      responses:
        '200':
          description: A page of products.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductPage'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
  /products/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
    get:
      responses:
        '200':
          description: The product.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '404':
          $ref: '#/components/responses/404'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
  /users:
    post:
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewUser'
      responses:
        '201':
          description: The new user.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
  /users/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
    get:
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '404':
          $ref: '#/components/responses/404'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
  /customers/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
    get:
      deprecated: true
      responses:
        '200':
          description: The user.
          headers:
            Deprecation:
              schema:
                type: string
            Sunset:
              schema:
                type: string
            Link:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '404':
          $ref: '#/components/responses/404'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
  /orders:
    post:
      parameters:
        - name: idempotency-key
          in: header
          required: false
          schema:
            type: string
            minLength: 1
            maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewOrder'
      responses:
        '201':
          description: The new order.
          headers:
            Location:
              schema:
                type: string
            Idempotency-Replayed:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
  /orders/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
    get:
      responses:
        '200':
          description: The order.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '404':
          $ref: '#/components/responses/404'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
    delete:
      responses:
        '204':
          description: The order is cancelled.
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
  /orders/{id}/payment:
    parameters:
      - name: id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
    post:
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewPayment'
      responses:
        '202':
          description: Accepted.
          headers:
            Location:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '402':
          $ref: '#/components/responses/402'
        '403':
          $ref: '#/components/responses/403'
        '404':
          $ref: '#/components/responses/404'
        '409':
          $ref: '#/components/responses/409'
        '413':
          $ref: '#/components/responses/413'
        '422':
          $ref: '#/components/responses/422'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
        '503':
          $ref: '#/components/responses/503'
  /orders/{id}/status:
    parameters:
      - name: id
        in: path
        required: true
        schema:
          type: integer
          minimum: 1
    get:
      responses:
        '200':
          description: The order's status.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrderProgress'
        '400':
          $ref: '#/components/responses/400'
        '401':
          $ref: '#/components/responses/401'
        '404':
          $ref: '#/components/responses/404'
        '429':
          $ref: '#/components/responses/429'
        '500':
          $ref: '#/components/responses/500'
components:
  securitySchemes:
    apiKey:
      type: apiKey
      in: header
      name: X-API-Key
  responses:
    '400':
      description: The request is malformed, or a parameter is bad or unknown.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '401':
      description: There is no valid API key.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '402':
      description: The payment was declined.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '403':
      description: The key may only read.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '404':
      description: There is no such resource.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '409':
      description: The request conflicts with what has happened before.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '413':
      description: The body is over 16 kB.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '422':
      description: The body has bad or unknown fields.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '429':
      description: The key's limit for the minute is used up.
      headers:
        Retry-After:
          schema:
            type: string
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '500':
      description: A fault of the shop's.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
    '503':
      description: The payment could not be confirmed. It is safe to repeat.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorEnvelope'
  schemas:
    Product:
      type: object
      properties:
        id:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        sku:
          type: string
        name:
          type: string
        price:
          type: number
          minimum: 0
        currency:
          type: string
          enum:
            - USD
            - EUR
        inStock:
          type: boolean
        tags:
          type: array
          items:
            type: string
      required:
        - id
        - sku
        - name
        - price
        - currency
        - inStock
      additionalProperties: false
    ProductPage:
      type: object
      properties:
        items:
          type: array
          items:
            type: object
            properties:
              id:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
              sku:
                type: string
              name:
                type: string
              price:
                type: number
                minimum: 0
              currency:
                type: string
                enum:
                  - USD
                  - EUR
              inStock:
                type: boolean
              tags:
                type: array
                items:
                  type: string
            required:
              - id
              - sku
              - name
              - price
              - currency
              - inStock
            additionalProperties: false
        nextCursor:
          type:
            - string
            - 'null'
        hasMore:
          type: boolean
      required:
        - items
        - nextCursor
        - hasMore
      additionalProperties: false
    User:
      type: object
      properties:
        id:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        email:
          type: string
          format: email
          pattern: ^(?:[A-Za-z0-9_'+\-]+\.)*[A-Za-z0-9_'+\-]*[A-Za-z0-9_+-]@(?:[A-Za-z0-9][A-Za-z0-9\-]*\.)+[A-Za-z]{2,}$
        name:
          type: string
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
      required:
        - id
        - email
        - name
        - createdAt
      additionalProperties: false
    Order:
      type: object
      properties:
        id:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        customerId:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        status:
          type: string
          enum:
            - CREATED
            - PAID
            - CANCELLED
        items:
          type: array
          items:
            type: object
            properties:
              sku:
                type: string
              qty:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
            required:
              - sku
              - qty
            additionalProperties: false
        notes:
          type:
            - string
            - 'null'
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
      required:
        - id
        - customerId
        - status
        - items
        - notes
        - createdAt
      additionalProperties: false
    OrderProgress:
      type: object
      properties:
        id:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        status:
          type: string
          enum:
            - CREATED
            - PAID
            - CANCELLED
      required:
        - id
        - status
      additionalProperties: false
    ErrorEnvelope:
      type: object
      properties:
        error:
          type: object
          properties:
            code:
              type: string
            message:
              type: string
            status:
              type: integer
              minimum: -9007199254740991
              maximum: 9007199254740991
            trace_id:
              type: string
            details:
              minItems: 1
              type: array
              items:
                type: object
                properties:
                  field:
                    type: string
                  message:
                    type: string
                required:
                  - field
                  - message
                additionalProperties: false
            retry_after:
              type: integer
              minimum: -9007199254740991
              maximum: 9007199254740991
          required:
            - code
            - message
            - status
            - trace_id
          additionalProperties: false
      required:
        - error
      additionalProperties: false
    NewUser:
      type: object
      properties:
        email:
          type: string
          maxLength: 254
        name:
          type: string
          minLength: 1
          maxLength: 100
          pattern: ^[^\0]*$
      required:
        - email
        - name
      additionalProperties: false
    NewOrder:
      type: object
      properties:
        customerId:
          type: integer
          exclusiveMinimum: 0
          maximum: 9007199254740991
        items:
          minItems: 1
          maxItems: 100
          type: array
          items:
            type: object
            properties:
              sku:
                type: string
                minLength: 1
                maxLength: 64
                pattern: ^[^\0]*$
              qty:
                type: integer
                minimum: 1
                maximum: 999
            required:
              - sku
              - qty
            additionalProperties: false
        notes:
          type: string
          maxLength: 500
          pattern: ^[^\0]*$
      required:
        - customerId
        - items
      additionalProperties: false
    NewPayment:
      type: object
      properties:
        paymentMethod:
          type: string
          minLength: 1
          maxLength: 255
      additionalProperties: false
