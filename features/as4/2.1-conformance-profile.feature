Feature: AS4 2.1 The ebHandler conformance profile

  @AS4-2.1.2-a @must @wire
  Rule: The HTTP status of a response fits what it holds
    The section demands WS-I Basic Profile 2.0. There, a successful outcome must have a 2xx status
    (R1124), and an envelope without a Fault should have 200 (R1111). The profiles differ on the
    status of a Fault, so only a status of success is a warning for it.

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
