Feature: AS4 2.1 The ebHandler conformance profile

  @AS4-2.1.2-a @must @wire
  Rule: A request is a POST, and the status of a response fits what it holds
    The section demands WS-I Basic Profile 2.0, and so the HTTP binding of SOAP 1.2. A successful
    outcome must have a 2xx status (R1124), and an envelope without a Fault should have 200 (R1111).
    A Fault may have any status of failure; another one is a warning.

    @receiver @sender @everything
    Scenario: Every request is a POST
      When every HTTP request that the product sent is examined, if there is any
      Then the HTTP method is "POST"

    @receiver @everything
    Scenario: Every receipt has a status of success
      When every receipt that the product sent is examined
      Then every status of the HTTP response matches "2\d\d"

    @receiver @everything @should
    Scenario: No receipt has another status of success than 200
      When every receipt that the product sent is examined
      Then no status of the HTTP response matches "2(?!00)\d\d"

    @receiver @everything @should
    Scenario: No Fault has a status of success
      When every HTTP response that the product sent is examined
      Then no status of a SOAP Fault matches "[123]\d\d"
