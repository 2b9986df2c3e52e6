Feature: TSSI 8.3 Retries and outages

  @TSSI-8.3-a @must @wire
  Rule: A message that met a communication failure is sent again

    @participant
    Scenario: A retry follows a dropped connection
      Given a SendMessage
      And the tester answers the first attempt with a dropped connection
      When the product sends it
      Then the product sends it again

  @TSSI-8.3-b @should @wire
  Rule: There are two to five retries
    Retries are over when the product reports the failure and falls silent, or after the target's
    retry_window.

    @participant
    Scenario: The number of retries is within the limits
      When the hub is out of reach until the retries are over, with three messages to send
      Then the first message had 2 to 5 retries

  @TSSI-8.3-c @should @wire
  Rule: Retries are at least 5000 ms apart

    @participant
    Scenario: The retries are far enough apart
      When the hub is out of reach until the retries are over, with three messages to send
      Then its attempts were at least 5000 ms apart

  @TSSI-8.3-d @should @wire
  Rule: The wait grows after each retry

    @participant
    Scenario: Each wait is longer than the one before
      When the hub is out of reach until the retries are over, with three messages to send
      Then each wait was longer than the one before

  @TSSI-8.3-e @should @driver
  Rule: Undelivered messages are queued, and sent once the hub is back

    @participant
    Scenario: No message is lost in an outage
      When the hub is out of reach until the retries are over, with three messages to send
      Then all of them arrive once the hub is back

  @TSSI-8.3-f @should @driver
  Rule: The queue survives a shutdown

    @participant
    Scenario: No message is lost in a crash
      When the hub is out of reach while the participant takes three messages, is killed and restarts
      Then all of them arrive once the hub is back

  @TSSI-8.3-g @should @driver
  Rule: Queued messages go out in their original order

    @participant
    Scenario: The order survives an outage
      When the hub is out of reach until the retries are over, with three messages to send
      Then they arrive in the order in which they were submitted

  @TSSI-8.3-h @should @driver
  Rule: Sending can be resumed by hand, and resumes by itself
    If sending resumes more than five seconds after the operator's order, the outage is repeated
    without that order, to rule out a timer.

    @participant
    Scenario: Sending resumes when the hub is back
      When the hub is out of reach until the retries are over, with three messages to send
      Then sending resumes by itself

    @participant
    Scenario: An operator resumes sending, while polls still fail
      When the hub is out of reach until the retries are over, and then the operator steps in
      Then sending resumes by hand

  @TSSI-8.3-i @must @wire
  Rule: A message that cannot be delivered is not retried without end
    No test can wait for ever. Twenty-five attempts in a row, five times the recommended most, count
    as endless.

    @participant
    Scenario: The retries end
      When the hub is out of reach until the retries are over, with three messages to send
      Then the participant gave up on it before attempt 25

  @TSSI-8.3-j @must @attest
  Rule: The emergency procedures of the IRiESP apply when retries do not help

    @participant
    Scenario: Declaration for TSSI-8.3-j
      Then a named person has declared that the rule holds
