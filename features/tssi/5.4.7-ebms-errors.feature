Feature: TSSI 5.4.7 and 5.4.8 ebMS errors and the example process

  @TSSI-5.4.7-a @must @wire
  Rule: AS4 errors are ebMS signals with a status of 4xx or 5xx

    @hub
    Scenario Outline: A call gets an error signal when <fault>
      Given a PeekMessage
      And it uses a P-Mode that signs
      And <fault>
      When the tester sends it
      Then the product refuses it with an ebMS error on the response
      And the HTTP status is 4xx or 5xx

      Examples:
        | fault                            |
        | it has a damaged signature value |
        | its Service is "OtherMessaging"  |

  @TSSI-5.4.7-b @must @wire
  Rule: A value that is not recognised gives EBMS:0001
    An unknown Service also fits no P-Mode, so the codes for that pass too.

    @hub
    Scenario: The Service is unknown
      Given a PeekMessage
      And its Service is "OtherMessaging"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0001 | failure  |
        | EBMS:0003 | failure  |
        | EBMS:0010 | failure  |

  @TSSI-5.4.7-c @must @wire
  Rule: A value that asks for an unsupported feature gives EBMS:0002
    No stimulus fits this code alone, so each code that fits passes, with its severity of table 9.

    @hub
    Scenario: The compression is of another kind
      Given a SendMessage
      And it uses a P-Mode that compresses
      And it claims to be compressed with bzip2
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0002 | warning  |
        | EBMS:0008 | failure  |
        | EBMS:0001 | failure  |
        | EBMS:0003 | failure  |
        | EBMS:0010 | failure  |
        | EBMS:0303 | failure  |

  @TSSI-5.4.7-d @must @wire
  Rule: Inconsistent values give EBMS:0003
    A role that contradicts the P-Mode also fits EBMS:0010, and may be a value that is not
    recognised.

    @hub
    Scenario: The sender has a role that is not its own
      Given a PeekMessage
      And its From role is "NoSuchRole"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0003 | failure  |
        | EBMS:0010 | failure  |
        | EBMS:0001 | failure  |

  @TSSI-5.4.7-e @must @wire
  Rule: A payload that is malformed or not valid gives EBMS:0004, with an ErrorDetail

    @hub
    Scenario Outline: A call gets EBMS:0004 when <fault>
      Given a SendMessage
      And it uses a P-Mode that compresses
      And <fault>
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0004 | failure  |
      And "eb:ErrorDetail" matches "(?s).+"

      Examples:
        | fault                                              |
        | it has an attached payload that is not well-formed |
        | it holds no MessageContainer                       |

  @TSSI-5.4.7-f @should @wire
  Rule: After EBMS:0005, the participant waits five minutes or more, and retries three times at most
    These figures hold after EBMS:0005 only. After other failures, those of 8.3 do.

    @participant
    Scenario: The hub reports a connection failure each time
      When the hub answers every call with EBMS:0005 with HTTP 500, and waits more than 5 minutes for each retry
      Then attempts are at least 5 minutes apart, with at most 3 retries

  @TSSI-5.4.7-g @should @wire
  Rule: An empty queue is no failure: polling goes on
    A participant must cope with each form in which a hub may say so.

    @participant
    Scenario Outline: Polling goes on after <answer>
      When the tester's hub answers every poll with <answer>
      Then the participant polls again

      Examples:
        | answer                                           |
        | EBMS:0006 with HTTP 400                          |
        | EBMS:0006 with HTTP 200                          |
        | a PeekMessageResponse without a MessageContainer |

  @TSSI-5.4.7-h @must @wire
  Rule: Wrong use of MIME gives EBMS:0007

    @hub
    Scenario: The start parameter names no part
      Given a SendMessage
      And it uses a P-Mode that does not compress
      And it has its payload in a plain attachment
      And it names a start part that does not exist
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0007 | failure  |

  @TSSI-5.4.7-i @must @wire
  Rule: Elements that are beyond the handler's capability give EBMS:0008
    A bundle is also an unsupported feature, and against the packaging rules of ebMS.

    @hub
    Scenario: The header bundles two user messages
      Given a PeekMessage
      And it holds two user messages
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0008 | failure  |
        | EBMS:0002 | warning  |
        | EBMS:0003 | failure  |
        | EBMS:0009 | failure  |

  @TSSI-5.4.7-j @must @wire
  Rule: A malformed ebMS header gives EBMS:0009

    @hub
    Scenario: The header lacks its Timestamp
      Given a PeekMessage
      And it lacks the element "eb:Timestamp"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0009 | failure  |

  @TSSI-5.4.7-k @must @wire
  Rule: A header that does not fit the P-Mode gives EBMS:0010
    Another addressee is also an inconsistent or unknown value.

    @hub
    Scenario: The call is addressed to someone else
      Given a PeekMessage
      And its To party is "19XAS4CERT-0003P"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0010 | failure  |
        | EBMS:0003 | failure  |
        | EBMS:0001 | failure  |

  @TSSI-5.4.7-l @must @wire
  Rule: A reference to an external payload that cannot be resolved gives EBMS:0011

    @hub
    Scenario: The PartInfo points outside the message
      Given a SendMessage
      And it names a payload that lies outside the message
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0011 | failure  |

  @TSSI-5.4.7-m @must @wire
  Rule: A signature that does not verify gives EBMS:0101

    @hub
    Scenario Outline: A call gets EBMS:0101 when <fault>
      Given a PeekMessage
      And it uses a P-Mode that signs
      And <fault>
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0101 | failure  |

      Examples:
        | fault                                          |
        | it has a damaged signature value               |
        | it has a header that was changed after signing |

  @TSSI-5.4.7-n @must @wire
  Rule: Data that cannot be decrypted gives EBMS:0102

    @hub
    Scenario: The ciphertext is damaged
      Given a SendMessage
      And it uses a P-Mode that does not compress
      And it has its payload in a plain attachment
      And it is encrypted
      And it has damaged ciphertext
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0102 | failure  |

  @TSSI-5.4.7-o @must @wire
  Rule: A breach of the security policy gives EBMS:0103
    Table 9 also gives EBMS:0010 for a security header that the P-Mode expects.

    @hub
    Scenario: A signature that the P-Mode demands is missing
      Given a SendMessage
      And it uses a P-Mode that signs
      And it is not signed
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0103 | failure  |
        | EBMS:0010 | failure  |

  @TSSI-5.4.7-p @should @wire
  Rule: After an error that calls for a correction, the participant does not send the message again unchanged

    @participant
    Scenario Outline: No retry follows <answer>
      Given a SendMessage
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product does not send it again, for twice its retry interval

      Examples:
        | answer                  |
        | EBMS:0004 with HTTP 400 |
        | EBMS:0009 with HTTP 500 |

  @TSSI-5.4.8-a @may @driver
  Rule: The example process runs: a request, its acceptance and a later notice

    @participant
    Scenario: The participant sends the request and fetches both answers
      Given a SendMessage
      And it is for the process "8.1"
      When the product sends it
      And the tester's hub holds the messages "8.1.1.3" and "8.1.1.4" for the participant
      Then the participant confirms each with DequeueMessage

    @hub
    Scenario: The hub queues the acceptance and then the notice
      Given the tester's queues at the hub are empty
      And a SendMessage
      And it is for the process "8.1"
      When the tester sends a new one
      And it is accepted
      Then it is answered in "CONNECTIONUPDATES" with "8.1.1.3" and "8.1.1.4"
