package as4cert.interop;

import com.helger.json.IJsonObject;
import com.helger.json.JsonArray;
import com.helger.json.JsonObject;
import com.helger.json.serialize.JsonReader;
import com.helger.phase4.CAS4;
import com.helger.phase4.crypto.AS4SigningParams;
import com.helger.phase4.crypto.IAS4DecryptParameterModifier;
import com.helger.phase4.incoming.AS4IncomingProfileSelectorConstant;
import com.helger.phase4.incoming.AS4RequestHandler;
import com.helger.phase4.incoming.AS4ServerInitializer;
import com.helger.phase4.incoming.crypto.AS4IncomingSecurityConfiguration;
import com.helger.servlet.mock.MockServletContext;
import com.helger.web.scope.mgr.WebScopeManager;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** As Main, for ENTSOG. Its one argument is the JSON file that phase4_host.py writes. */
public final class EntsogMain {
  public static void main(String[] args) throws Exception {
    var settings = JsonReader.builder().source(Files.readString(Path.of(args[0]))).readAsObject();
    // Ahead of the JDK's own provider, which lacks brainpool.
    Security.insertProviderAt(new BouncyCastleProvider(), 2);
    WebScopeManager.onGlobalBegin(MockServletContext.create());
    AS4ServerInitializer.initAS4Server();

    var profile = new Entsog(settings);
    var journal = new Journal();
    // There is no path switch here, so the application needs no sender. It gets certificate
    // updates as an add-on would.
    var application = new Application(journal, null, null);
    var orders = new EntsogOrders(profile, journal, tls(settings.getAsString("anchors")));
    int as4 = Main.serve(e -> Receiver.serve(e, application, handler -> setUp(handler, profile)));
    int driver = Main.serve(e -> Driver.serve(e, call -> answer(call, journal, orders)));
    warmUp(orders, journal, profile, as4);

    System.out.println(as4 + " " + driver);
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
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

  private static SSLContext tls(String anchors) throws Exception {
    var store = Keys.emptyStore();
    for (var ca : Agreement.chain(anchors)) {
      store.setCertificateEntry("ca" + store.size(), ca);
    }
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    var context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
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
