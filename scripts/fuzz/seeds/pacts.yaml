# What the example's pacts lack: older versions, other tools' spellings, and the rarer matchers.
- &parties
  consumer: { name: web }
  provider: { name: api }
  interactions:
    - description: Ruby's first format
      provider_state: a user exists
      request: { method: get, path: /users, query: 'a=1&b=%20' }
      response:
        status: 200
        body:
          id: { json_class: 'Pact::SomethingLike', contents: 1 }
          tags: { json_class: 'Pact::ArrayLike', contents: a, min: 2 }
          code: { json_class: 'Pact::Term', data: { generate: ab, matcher: { json_class: Regexp, o: 1, s: '^a' } } }
- <<: *parties
  metadata: { pactSpecificationVersion: 2.0.0 }
  interactions:
    - description: V2
      providerState: a user exists
      request:
        method: POST
        path: /users/1
        headers: { Content-Type: application/x-www-form-urlencoded }
        body: a=1&b=2
        matchingRules: { $.path: { regex: '/users/\d+' }, $.query.a: { match: type } }
      response:
        status: 201
        headers: { ETag: abc }
        body: { items: [{ price: 1.0 }] }
        matchingRules:
          $.headers.ETag: { match: regex, regex: '\w+' }
          $.body.items: { min: 1, max: 5, match: type }
          $.body.items[*].*: { match: type }
- <<: *parties
  metadata: { pactSpecification: { version: 3.0.0 } }
  interactions:
    - description: V3
      providerStates: [{ name: a user exists, params: { id: 1 } }]
      request:
        method: PUT
        path: /users/1
        query: { a: ['1', '2'] }
        headers: { X-Id: '1' }
        body: { id: 1, list: [{ id: 1 }] }
        matchingRules: { path: { matchers: [{ match: regex, regex: '/users/[^/]+' }] } }
        generators:
          path: { type: ProviderState, expression: '/users/${id}' }
          query: { a: { type: ProviderState, expression: '${id}' } }
          header: { X-Id: { type: ProviderState, expression: '${id}', dataType: STRING } }
          body: { '$.list[*].id': { type: ProviderState, expression: '${id}', dataType: INTEGER } }
      response:
        status: 200
        body: { at: '2020-01-01', link: 'http://localhost/a' }
        matchingRules:
          body: { $.at: { combine: OR, matchers: [{ match: date, format: yyyy-MM-dd }, { match: 'null' }] } }
        generators: { body: { $.link: { type: MockServerURL, example: 'http://localhost/a', regex: '.*(/a)$' } } }
- consumer: { name: web }
  provider: { name: api }
  metadata: { pactSpecification: { version: 3.0.0 } }
  messages:
    - description: a V3 message
      metaData: { contentType: application/json, topic: users }
      contents: { id: 1 }
      matchingRules: { body: { $.id: { matchers: [{ match: integer }] } } }
- <<: *parties
  metadata: { pactSpecification: { version: '4.0' } }
  interactions:
    - type: Synchronous/HTTP
      description: V4
      request:
        method: POST
        path: /files
        headers: { Content-Type: ['multipart/form-data; boundary=b'] }
        body: { content: "--b\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\n1\r\n--b--\r\n", encoded: false }
      response:
        status: 200
        body: { content: { list: [{ a: 1 }], map: { k: v } }, contentType: application/json, encoded: false }
        matchingRules:
          status: { matchers: [{ match: statusCode, status: success }] }
          body:
            $.list:
              matchers:
                [{ match: arrayContains, variants: [{ index: 0, rules: { $.a: { matchers: [{ match: number }] } } }] }]
            $.map:
              matchers:
                - { match: eachKey, rules: [{ match: regex, regex: '\w' }] }
                - { match: eachValue, rules: [{ match: type }] }
- <<: *parties
  metadata: { pactSpecification: { version: '4.0' } }
  interactions:
    - type: Synchronous/Messages
      description: a request and its reply
      request: { contents: { content: AAEC, contentType: application/octet-stream, encoded: base64 } }
      response: [{ contents: { content: '{"a":1}', contentType: application/json, encoded: json }, metadata: { n: 1 } }]
- <<: *parties
  metadata: { pactSpecification: { version: '4.0' } }
  interactions:
    - type: Synchronous/HTTP
      description: the rarer keywords of the second layer
      request: { method: GET, path: /trees/1, query: { n: ['1'] } }
      response:
        status: 200
        body: { content: &tree { name: a, pair: [1, 'http://a.test'], kids: [], k1: 2 }, contentType: application/json }
      comments:
        handfast:
          version: 1
          path: /trees/{id}
          request:
            - { at: [params, id], schema: { type: integer }, example: 1 }
            - { at: [query, n], schema: { type: array, items: { type: number, multipleOf: 0.5 } }, example: [1] }
          response:
            - { at: [body, pair], some: [{ at: [], schema: { enum: [1, 2] }, example: 1 }] }
            - at: [body]
              example: *tree
              unchecked: [{ at: [name], reason: a refinement }]
              schema:
                $ref: '#/$defs/tree'
                $defs:
                  tree:
                    type: object
                    required: [name]
                    patternProperties: { '^k\d$': { oneOf: [{ type: number }, { type: 'null' }] } }
                    properties:
                      name: { allOf: [{ type: string, x-pattern: { source: ^A, flags: i } }, { minLength: 1 }] }
                      pair: { type: array, prefixItems: [{ const: 1 }, { type: string, x-format: { name: url } }] }
                      kids: { type: array, items: { $ref: '#/$defs/tree' } }
