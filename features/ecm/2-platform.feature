Feature: ECM 2 The sharing platform
  These bind whoever runs such a platform. Anyone else declares that they do not apply.

  @ECM-2-a @should @attest
  Rule: Parties look after their own data, and only their counterparties see it

    @sender @receiver
    Scenario: Declaration for ECM-2-a
      Then a named person has declared that the rule holds

  @ECM-2-b @should @attest
  Rule: All use is authenticated, authorised and logged, and data can be exported in a structured form

    @sender @receiver
    Scenario: Declaration for ECM-2-b
      Then a named person has declared that the rule holds

  @ECM-2-c @should @attest
  Rule: Only parties that name each other as counterparties can form an agreement

    @sender @receiver
    Scenario: Declaration for ECM-2-c
      Then a named person has declared that the rule holds

  @ECM-2-d @should @attest
  Rule: Each company decides which of its staff may act for it, and in what

    @sender @receiver
    Scenario: Declaration for ECM-2-d
      Then a named person has declared that the rule holds
