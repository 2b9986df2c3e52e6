package as4cert.interop;

/** The one partner address that the host is given at start-up. */
record Route(String partnerId, String address) {}
