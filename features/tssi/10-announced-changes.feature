Feature: TSSI 10 Announced changes

  @TSSI-10.1-a @may @wire
  Rule: PeekMessage as One-Way/Pull reads the same queues

    @hub
    Scenario: A pull gets the message that a peek gets
      Given the target's "pull" is true
      And the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      When the tester pulls from the MPC "MPUPDATES"
      Then the tester gets message A

    @participant
    Scenario: The participant pulls and confirms
      Given the target's "pull" is true
      When the tester's hub waits to be polled
      Then the participant polls by itself, with an HTTP "POST"
      And there is an "eb:PullRequest"
      When the tester's hub holds three messages for the participant
      Then the participant confirms each with DequeueMessage

  @TSSI-10.1-b @may @wire
  Rule: The mpc names queues, separated by semicolons, and the default MPC means all

    @hub
    Scenario Outline: A pull from <mpc> gets message <message>
      Given the target's "pull" is true
      And the tester's queues at the hub are empty
      And message A, the answer to a request of process "2.1", waits in "MPUPDATES"
      And message B, the answer to a request of process "1.1", waits in "AGREEMENTS"
      When the tester pulls from the MPC "<mpc>"
      Then the tester gets message <message>

      Examples:
        | mpc                                                                      | message |
        | DATALOAD;AGREEMENTS                                                      | B       |
        | http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC | A       |

    @participant
    Scenario: The participant's mpc is the default one, or a list of queues
      Given the target's "pull" is true
      When the tester's hub waits to be polled
      Then the participant polls by itself, with an HTTP "POST"
      And there is an "eb:PullRequest"
      And its mpc is "http://docs.oasis-open.org/ebxml-msg/ebms/v3.0/ns/core/200704/defaultMPC", or some of these, joined by ";":
        | AGREEMENTS        | MPUPDATES           | MPNOTIFICATIONS   | MPREQUESTS      |
        | BRPCHANGE         | DATALOAD            | DAILYPROFILES     | DATASHARE       |
        | CONNECTIONUPDATES | PARTIESINFOEXCHANGE | FACILITIESUPDATES | HISTORYDATALOAD |
        | SOFTVALIDATIONS   |                     |                   |                 |

  @TSSI-10.1-c @may @wire
  Rule: A PeekMessage names its queues in one way: in the mpc or in the payload

    @participant
    Scenario: The participant does not name queues both in mpc and in the payload
      When the tester's hub waits to be polled
      Then the participant polls by itself, with an HTTP "POST"
      And the place where a poll names its queues, where present, is "mpc" or "the payload"

  @TSSI-10.2-a @may @wire
  Rule: EBMS:0006 comes with a 2xx status, and a participant copes with that

    @hub
    Scenario: The hub reports an empty queue as a success
      Given the tester's queues at the hub are empty
      When the tester peeks at all queues
      Then the error code is "EBMS:0006"
      And the HTTP status is 2xx

    @participant
    Scenario: The participant polls on after an empty queue
      When the tester's hub answers every poll with EBMS:0006 with HTTP 200
      Then the participant polls again
