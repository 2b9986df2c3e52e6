package as4cert.interop;

import com.helger.phase4.attachment.AS4OutgoingAttachment;
import java.nio.file.Path;
import java.security.cert.X509Certificate;

/** The BDEW host. Arguments: certificate folder, own party id, partner id, partner URL. */
public final class BdewMain {
  public static void main(String[] args) throws Exception {
    System.setProperty("com.sun.security.enableCRLDP", "true");
    Host.startPhase4();

    var keys = new Keys(Path.of(args[0]));
    var profile = new Bdew(args[1]);
    var route = new Route(args[2], args[3]);
    var journal = new Journal();
    var sender = new Sender(profile, keys, journal);
    var application = new Application(journal, sender, route);

    int as4 = Host.listen(new Receiver(profile, keys, application));
    int driver = Host.listen(new Driver(journal, sender, route));
    warmUp(sender, keys, as4);
    Host.serve(as4, driver);
  }

  /**
   * The first message takes seconds of class loading, which a test would see as a timeout. This
   * one names no known party, so it is refused before any CRL is fetched: the CRLs may not be
   * served yet, and Java would remember the failure.
   */
  private static void warmUp(Sender sender, Keys keys, int port) {
    var certificate = (X509Certificate) keys.decryption.getPrivateKeyEntry().getCertificate();
    var nobody = new Sender.Partner("warm-up", null, "http://127.0.0.1:" + port, certificate);
    var payload = AS4OutgoingAttachment.builder().data(new byte[1]).mimeTypeXML().build();
    sender.test(nobody, payload).done().join();
  }
}
