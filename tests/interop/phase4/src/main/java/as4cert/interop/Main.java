package as4cert.interop;

import com.helger.phase4.CAS4;
import com.helger.phase4.attachment.AS4OutgoingAttachment;
import com.helger.phase4.incoming.AS4ServerInitializer;
import com.helger.servlet.mock.MockServletContext;
import com.helger.web.scope.mgr.WebScopeManager;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.Executors;

/**
 * Arguments: certificate folder, own party id, partner id, partner URL. Prints the AS4 port and
 * the driver port on one line, then serves until standard input closes.
 */
public final class Main {
  public static void main(String[] args) throws Exception {
    Keys.installProviders();
    // phase4 keeps its managers in a servlet application's global scope.
    WebScopeManager.onGlobalBegin(MockServletContext.create());
    AS4ServerInitializer.initAS4Server();

    var keys = new Keys(Path.of(args[0]));
    var profile = new Bdew(args[1]);
    var route = new Route(args[2], args[3]);
    var journal = new Journal();
    var sender = new Sender(profile, keys, journal);
    var application = new Application(journal, sender, route);

    int as4 = serve(new Receiver(profile, keys, application));
    int driver = serve(new Driver(journal, sender, route));
    warmUp(sender, keys, journal, as4);
    System.out.println(as4 + " " + driver);

    // The pipe closes however the launcher dies, so this process is never left behind.
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  /**
   * The first message takes seconds of class loading, which a test would see as a timeout. This
   * one names no known party, so it is refused before any CRL is fetched: the CRLs may not be
   * served yet, and Java would remember the failure.
   */
  private static void warmUp(Sender sender, Keys keys, Journal journal, int port)
      throws InterruptedException {
    var certificate = (X509Certificate) keys.decryption.getPrivateKeyEntry().getCertificate();
    var nobody = new Sender.Partner("warm-up", null, "http://127.0.0.1:" + port, certificate);
    var payload = AS4OutgoingAttachment.builder().data(new byte[1]).mimeTypeXML().build();
    var id =
        sender.start(
            nobody, CAS4.DEFAULT_SERVICE_URL, CAS4.DEFAULT_ACTION_URL, List.of(), List.of(payload)).id();
    while (journal.reports(id).isEmpty()) {
      Thread.sleep(20);
    }
  }

  static int serve(HttpHandler handler) throws IOException {
    var server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 128);
    server.createContext("/", handler);
    server.setExecutor(Executors.newCachedThreadPool());
    server.start();
    return server.getAddress().getPort();
  }
}
