Feature: TSSI 5.4.6 HTTP statuses

  @TSSI-5.4.6-a @must @wire
  Rule: A malformed call gets HTTP 400

    @hub
    Scenario: The envelope is cut off
      Given a PeekMessage
      And it has an envelope that is not well-formed
      When the tester sends it
      Then the product refuses it
      And the HTTP status is 400

  @TSSI-5.4.6-b @must @wire
  Rule: A missing or failed user authentication gets HTTP 401
    The user is named as in the TSSI's example: by organisationuser in the address.

    @hub
    Scenario Outline: The call names <user>
      Given a PeekMessage
      And it names <user>
      When the tester sends it
      Then the product refuses it
      And the HTTP status is 401

      Examples:
        | user                                     |
        | no organisation user                     |
        | an organisation user that does not exist |

    @hub @supplement
    Scenario Outline: A <operation> names <user>
      Given a <operation>
      And it names <user>
      When the tester sends it
      Then the product refuses it
      And the HTTP status is 401

      Examples:
        | operation      | user                                     |
        | SendMessage    | no organisation user                     |
        | DequeueMessage | no organisation user                     |
        | SendMessage    | an organisation user that does not exist |
        | DequeueMessage | an organisation user that does not exist |

  @TSSI-5.4.6-c @must @wire
  Rule: An unknown operation gets HTTP 404
    The Action names the operation. A hub may instead take an unknown Action for a value that it
    does not recognise (table 9), and keep 404 for an unknown address. Any web server gives that
    status, so such a hub gets a warning.

    @hub
    Scenario: The operation does not exist
      Given a PeekMessage
      And its Action is "NoSuchOperation"
      When the tester sends it
      And the tester sends another one, in which instead it is posted to a path that names no operation
      Then the first gets HTTP 404, or it gets an ebMS error and the other that status

    @hub @should
    Scenario: An unknown Action gets that status
      Given a PeekMessage
      And its Action is "NoSuchOperation"
      When the tester sends it
      Then the product refuses it
      And the HTTP status is 404

  @TSSI-5.4.6-d @must @wire
  Rule: A request that times out gets HTTP 408
    The text sets no time. The tester waits for the target's request_timeout.

    @hub
    Scenario: The body stops half-way
      Given a PeekMessage
      When the tester sends half of it, and then nothing more
      Then the HTTP status is 408

  @TSSI-5.4.6-e @must @wire
  Rule: A message that is too large gets HTTP 413

    @hub
    Scenario: The payload is over 100 MB by every reading
      Given a SendMessage
      And it has a payload of 104857601 bytes, even when compressed
      When the tester sends it
      Then the product refuses it
      And the HTTP status is 413

  @TSSI-5.4.6-f @should @wire
  Rule: After HTTP 500 or 408, the participant tries again later

    @participant
    Scenario Outline: A retry follows <answer>
      Given a SendMessage
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product sends it again

      Examples:
        | answer   |
        | HTTP 500 |
        | HTTP 408 |

    @participant @supplement
    Scenario Outline: Polling goes on after <answer>
      When the tester's hub answers every poll with <answer>
      Then the participant polls again

      Examples:
        | answer   |
        | HTTP 500 |
        | HTTP 408 |

  @TSSI-5.4.6-g @should @wire
  Rule: After HTTP 400, 404 or 413, the participant does not send the message again unchanged

    @participant
    Scenario Outline: No retry follows <answer>
      Given a SendMessage
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product does not send it again, for twice its retry interval

      Examples:
        | answer   |
        | HTTP 400 |
        | HTTP 404 |
        | HTTP 413 |

    @participant @supplement
    Scenario Outline: The application, which has to correct it, hears of no success after <answer>
      Given a SendMessage
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | answer   |
        | HTTP 400 |
        | HTTP 404 |

  @TSSI-5.4.6-h @should @driver
  Rule: After HTTP 413, the content is split into smaller messages and sent again
    The driver stands for the participant's whole system, so its application may do the splitting.

    @participant
    Scenario: A batch of daily profiles is split
      Given a SendMessage
      And it is for the process "6.1"
      And it holds 8 entries
      And the tester answers the first attempt with HTTP 413
      When the product sends it
      Then it comes again in smaller messages that hold all of its entries
