package as4cert.interop;

import com.helger.phase4.incoming.AS4ServerInitializer;
import com.helger.servlet.mock.MockServletContext;
import com.helger.web.scope.mgr.WebScopeManager;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.security.Security;
import java.util.concurrent.Executors;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** The life of a process that phase4_host.py starts. */
final class Host {
  private Host() {}

  static void startPhase4() {
    // Ahead of SunEC, which takes brainpool keys and then fails on them. Behind SUN, whose
    // path validator fetches the CRLs.
    Security.insertProviderAt(new BouncyCastleProvider(), 2);
    // phase4 keeps its managers in a servlet application's global scope.
    WebScopeManager.onGlobalBegin(MockServletContext.create());
    AS4ServerInitializer.initAS4Server();
  }

  /** Returns the port. */
  static int listen(HttpHandler handler) throws IOException {
    var server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 128);
    server.createContext("/", handler);
    server.setExecutor(Executors.newCachedThreadPool());
    server.start();
    return server.getAddress().getPort();
  }

  /** Prints both ports on one line, then serves until standard input closes. */
  static void serve(int as4, int driver) throws IOException {
    System.out.println(as4 + " " + driver);
    // The pipe closes however the launcher dies, so this process is never left behind.
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }
}
