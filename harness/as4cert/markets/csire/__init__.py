"""Poland: the central energy market information system CSIRE, by the TSSI and the IRiESP."""
