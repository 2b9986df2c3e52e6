Feature: TSSI 5.4.6 HTTP statuses

  @TSSI-5.4.6-a @must @wire
  Rule: A malformed call gets HTTP 400

    @hub
    Scenario: The envelope is cut off
      Given a PeekMessage call
      And it has an envelope that is not well-formed
      When the tester makes the call
      Then the hub refuses it with HTTP 400

  @TSSI-5.4.6-b @must @wire
  Rule: A missing or failed user authentication gets HTTP 401
    The user is named as in the TSSI's example: by organisationuser in the address.

    @hub
    Scenario Outline: The call names <user>
      Given a PeekMessage call
      And it names <user>
      When the tester makes the call
      Then the hub refuses it with HTTP 401

      Examples:
        | user                                     |
        | no organisation user                     |
        | an organisation user that does not exist |

  @TSSI-5.4.6-c @must @wire
  Rule: An unknown operation gets HTTP 404
    The text does not say whether the Action or the address makes an operation unknown, so either
    will do.

    @hub
    Scenario: The operation does not exist
      Given a PeekMessage call
      Then one of these calls, at least, gets HTTP 404:
        | its Action is "NoSuchOperation"                |
        | it is posted to a path that names no operation |

  @TSSI-5.4.6-d @must @wire
  Rule: A request that times out gets HTTP 408
    The text sets no time. The tester waits for the target's request_timeout.

    @hub
    Scenario: The body stops half-way
      Then a request whose sender stops sending half-way gets HTTP 408

  @TSSI-5.4.6-e @must @wire
  Rule: A message that is too large gets HTTP 413

    @hub
    Scenario: The payload is over 100 MB by every reading
      Given a SendMessage call
      And it has a payload of 104857601 bytes, even when compressed
      When the tester makes the call
      Then the hub refuses it with HTTP 413

  @TSSI-5.4.6-f @should @wire
  Rule: After HTTP 500 or 408, the participant tries again later

    @participant
    Scenario Outline: A retry follows <answer>
      Then when the hub answers the first attempt with <answer>, the participant tries again

      Examples:
        | answer   |
        | HTTP 500 |
        | HTTP 408 |

  @TSSI-5.4.6-g @should @wire
  Rule: After HTTP 400, 404 or 413, the participant does not send the message again unchanged

    @participant
    Scenario Outline: No retry follows <answer>
      Then when the hub answers the first attempt with <answer>, the participant does not send the same again, for twice its retry interval

      Examples:
        | answer   |
        | HTTP 400 |
        | HTTP 404 |
        | HTTP 413 |

  @TSSI-5.4.6-h @should @driver
  Rule: After HTTP 413, the content is split into smaller messages and sent again
    The driver stands for the participant's whole system, so its application may do the splitting.

    @participant
    Scenario: A batch of daily profiles is split
      Then when the hub answers the first attempt with HTTP 413, a message of process "6.1" with 8 entries comes again in smaller ones that hold them all
