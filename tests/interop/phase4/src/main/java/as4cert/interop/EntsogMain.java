package as4cert.interop;

import com.helger.json.IJsonObject;
import com.helger.json.JsonArray;
import com.helger.json.JsonObject;
import com.helger.json.serialize.JsonReader;
import com.helger.phase4.CAS4;
import com.helger.phase4.crypto.AS4SigningParams;
import com.helger.phase4.incoming.AS4IncomingProfileSelectorConstant;
import com.helger.phase4.incoming.AS4RequestHandler;
import com.helger.phase4.incoming.crypto.AS4IncomingSecurityConfiguration;
import java.nio.file.Files;
import java.nio.file.Path;

/** The ENTSOG host. Its one argument is the JSON file that phase4_host.py writes. */
public final class EntsogMain {
  public static void main(String[] args) throws Exception {
    var settings = JsonReader.builder().source(Files.readString(Path.of(args[0]))).readAsObject();
    Host.startPhase4();

    var profile = new Entsog(settings);
    var journal = new Journal();
    // There is no path switch here, so the application needs no sender. It gets certificate
    // updates as an add-on would.
    var application = new Application(journal, null, null);
    var anchors = Stores.trusting(Stores.chain(Path.of(settings.getAsString("anchors"))));
    var orders = new EntsogOrders(profile, journal, Stores.tls(anchors));
    int as4 = Host.listen(e -> Receiver.serve(e, application, handler -> setUp(handler, profile)));
    int driver = Host.listen(e -> Driver.serve(e, call -> answer(call, journal, orders)));
    warmUp(orders, journal, profile, as4);
    Host.serve(as4, driver);
  }

  private static void setUp(AS4RequestHandler handler, Entsog profile) {
    handler
        .setCryptoFactorySign(new AgreedKeys(profile, Agreement::signing))
        .setCryptoFactoryCrypt(new AgreedKeys(profile, Agreement::decryption))
        .setPModeResolver(profile)
        .setIncomingProfileSelector(new AS4IncomingProfileSelectorConstant(Entsog.PROFILE))
        .setIncomingSecurityConfiguration(
            new AS4IncomingSecurityConfiguration()
                .setSigningParams(profile.signing(new AS4SigningParams())));
  }

  private static IJsonObject answer(IJsonObject call, Journal journal, EntsogOrders orders) {
    return "submit".equals(call.getAsString("operation"))
        ? orders.submit(call)
        : Driver.fromJournal(journal, call);
  }

  /** A message to itself, which it refuses, so that no test waits for classes to load. */
  private static void warmUp(EntsogOrders orders, Journal journal, Entsog profile, int port)
      throws InterruptedException {
    var payload = new JsonObject().add("content", "AA==").add("mime_type", "text/plain");
    var call =
        new JsonObject()
            .add("partner", new JsonObject().add("url", "http://127.0.0.1:" + port))
            .add("service", CAS4.DEFAULT_SERVICE_URL)
            .add("action", CAS4.DEFAULT_ACTION_URL)
            .add("agreement", profile.agreements.get(0).id())
            .add("payloads", new JsonArray().add(payload));
    var id = orders.submit(call).getAsString("message_id");
    while (journal.reports(id).isEmpty()) {
      Thread.sleep(20);
    }
  }
}
