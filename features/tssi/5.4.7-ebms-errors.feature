Feature: TSSI 5.4.7 and 5.4.8 ebMS errors and the example process

  @TSSI-5.4.7-a @must @wire
  Rule: AS4 errors are ebMS signals with a status of 4xx or 5xx
    Table 8 lists errors of the transport, which need no signal. So a bare status for a sound call
    is only a warning.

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

    @hub @everything
    Scenario: Every error but that of an empty queue has such a status
      When every error that the product sent is examined
      And only messages that have an "eb:Error[@errorCode != 'EBMS:0006']" are examined
      Then the status of the HTTP response matches "[45]\d\d"

    @hub @everything @should
    Scenario: A sound call that is refused gets an error signal, and no bare HTTP 400 or 500
      When every HTTP response that the product sent is examined
      And only answers to a sound call are examined
      And only messages that have a status of the HTTP response that is "400" or "500" are examined
      Then the kind of the message is "error"

  @TSSI-5.4.7-b @must @wire
  Rule: A value that is not recognised gives EBMS:0001
    An unknown Service also fits no P-Mode, so the codes for that pass too.

    @hub @supplement
    Scenario Outline: The Service of a <operation> is unknown
      Given a <operation>
      And its Service is "OtherMessaging"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0001 | failure  |
        | EBMS:0003 | failure  |
        | EBMS:0010 | failure  |

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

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

    @hub @supplement
    Scenario Outline: In a <operation>, the <end> role is not that of the party
      Given a <operation>
      And its <end> role is "NoSuchRole"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0003 | failure  |
        | EBMS:0010 | failure  |
        | EBMS:0001 | failure  |

      Examples:
        | operation      | end  |
        | SendMessage    | From |
        | PeekMessage    | From |
        | DequeueMessage | From |
        | SendMessage    | To   |
        | PeekMessage    | To   |
        | DequeueMessage | To   |

  @TSSI-5.4.7-e @must @wire
  Rule: A payload that is malformed or not valid gives EBMS:0004, with an ErrorDetail
    An operation element that does not fit the Action is also an unknown or inconsistent value.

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

    @hub @supplement
    Scenario Outline: A <operation> is refused when it has <fault>
      Given a <operation>
      And it has <fault>
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0004 | failure  |
        | EBMS:0001 | failure  |
        | EBMS:0003 | failure  |
        | EBMS:0010 | failure  |

      Examples:
        | operation      | fault                                |
        | SendMessage    | an operation element of another name |
        | PeekMessage    | an operation element of another name |
        | DequeueMessage | an operation element of another name |

    @hub @supplement
    Scenario Outline: A <operation> gets EBMS:0004 when it holds an unknown element
      Given a <operation>
      And it has an element of its own in the operation element
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0004 | failure  |

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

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

    @hub @supplement
    Scenario Outline: The header of a <operation> bundles two user messages
      Given a <operation>
      And it holds two user messages
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0008 | failure  |
        | EBMS:0002 | warning  |
        | EBMS:0003 | failure  |
        | EBMS:0009 | failure  |

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

  @TSSI-5.4.7-j @must @wire
  Rule: A malformed ebMS header gives EBMS:0009

    @hub @supplement
    Scenario Outline: The header of a <operation> lacks its Timestamp
      Given a <operation>
      And it lacks the element "eb:Timestamp"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0009 | failure  |

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

  @TSSI-5.4.7-k @must @wire
  Rule: A header that does not fit the P-Mode gives EBMS:0010
    Another addressee is also an inconsistent or unknown value.
    No sentence forbids a hub to decompress without being set up for it, so that is only a warning.

    @hub @supplement
    Scenario Outline: A <operation> is addressed to someone else
      Given a <operation>
      And its To party is "19XAS4CERT-0003P"
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0010 | failure  |
        | EBMS:0003 | failure  |
        | EBMS:0001 | failure  |

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

    @hub @should
    Scenario Outline: A <operation> is compressed under a P-Mode that has no compression
      Given a <operation>
      And it uses a P-Mode that does not compress
      And it has its payload in a gzip attachment
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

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

    @hub @supplement
    Scenario Outline: A <operation> gets EBMS:0101 when <fault>
      Given a <operation>
      And it uses a P-Mode that signs
      And <fault>
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0101 | failure  |

      Examples:
        | operation      | fault                                                 |
        | SendMessage    | it has a damaged signature value                      |
        | PeekMessage    | it has a damaged signature value                      |
        | DequeueMessage | it has a damaged signature value                      |
        | SendMessage    | it has a header that was changed after signing        |
        | PeekMessage    | it has a header that was changed after signing        |
        | DequeueMessage | it has a header that was changed after signing        |
        | SendMessage    | it has a payload that was changed after signing       |
        | PeekMessage    | it has a payload that was changed after signing       |
        | DequeueMessage | it has a payload that was changed after signing       |
        | SendMessage    | it is signed with a key that is not its certificate's |
        | PeekMessage    | it is signed with a key that is not its certificate's |
        | DequeueMessage | it is signed with a key that is not its certificate's |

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

    @hub @supplement
    Scenario Outline: The encrypted SOAP body of a <operation> is damaged
      Given a <operation>
      And it uses a P-Mode that does not compress
      And it is encrypted
      And it has damaged ciphertext
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0102 | failure  |

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

  @TSSI-5.4.7-o @must @wire
  Rule: A breach of the security policy gives EBMS:0103
    Table 9 also gives EBMS:0010 for a security header that the P-Mode expects.
    It counts the scope of a signature as a part of the policy, and one that leaves a part out also
    fails to authenticate that part.
    Section 6.3 may list more algorithms later, so a hub that takes others only gets a warning.

    @hub @supplement
    Scenario Outline: A <operation> lacks the signature that its P-Mode demands
      Given a <operation>
      And it uses a P-Mode that signs
      And it is not signed
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0103 | failure  |
        | EBMS:0010 | failure  |

      Examples:
        | operation      |
        | SendMessage    |
        | PeekMessage    |
        | DequeueMessage |

    @hub @supplement
    Scenario Outline: The signature of a <operation> leaves out <part>
      Given a <operation>
      And it uses a P-Mode that signs
      And it has a signature that leaves out <part>
      When the tester sends it
      Then the product refuses it with one of these errors:
        | code      | severity |
        | EBMS:0103 | failure  |
        | EBMS:0010 | failure  |
        | EBMS:0101 | failure  |

      Examples:
        | operation      | part           |
        | SendMessage    | "eb:Messaging" |
        | PeekMessage    | "eb:Messaging" |
        | DequeueMessage | "eb:Messaging" |
        | SendMessage    | its payload    |
        | PeekMessage    | its payload    |
        | DequeueMessage | its payload    |

    @hub @should
    Scenario Outline: The <part> algorithm of a <operation> is not among those of 6.3.1
      Given a <operation>
      And it uses a P-Mode that signs
      And its <part> algorithm is "<algorithm>"
      When the tester sends it
      Then the product refuses it

      Examples:
        | operation      | part      | algorithm                                     |
        | SendMessage    | signature | http://www.w3.org/2000/09/xmldsig#rsa-sha1    |
        | PeekMessage    | signature | http://www.w3.org/2000/09/xmldsig#rsa-sha1    |
        | DequeueMessage | signature | http://www.w3.org/2000/09/xmldsig#rsa-sha1    |
        | SendMessage    | digest    | http://www.w3.org/2001/04/xmldsig-more#sha224 |
        | PeekMessage    | digest    | http://www.w3.org/2001/04/xmldsig-more#sha224 |
        | DequeueMessage | digest    | http://www.w3.org/2001/04/xmldsig-more#sha224 |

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

    @participant @supplement
    Scenario Outline: The application, which has to correct it, hears of no success after <answer>
      Given a SendMessage
      And the tester answers the first attempt with <answer>
      When the product sends it
      Then the product does not take it as a success

      Examples:
        | answer                  |
        | EBMS:0004 with HTTP 400 |
        | EBMS:0009 with HTTP 500 |

  @TSSI-5.4.7-q @must @wire
  Rule: Each error has the severity that table 9 gives its code

    @hub @everything
    Scenario: Only EBMS:0002 and EBMS:0006 are warnings
      When every error that the product sent is examined
      Then there is no error without an errorCode or a severity
      And every "eb:Error[@errorCode='EBMS:0002' or @errorCode='EBMS:0006']/@severity" is "warning"
      And no "eb:Error[@severity != 'failure']/@errorCode" matches "EBMS:(000[1345789]|001[01]|010[123])"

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
