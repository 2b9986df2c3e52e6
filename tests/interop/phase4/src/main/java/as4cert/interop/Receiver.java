package as4cert.interop;

import com.helger.base.io.iface.IHasInputStream;
import com.helger.collection.commons.CommonsArrayList;
import com.helger.http.header.HttpHeaderMap;
import com.helger.mime.IMimeType;
import com.helger.phase4.attachment.IAS4IncomingAttachmentFactory;
import com.helger.phase4.crypto.AS4SigningParams;
import com.helger.phase4.incoming.AS4IncomingMessageMetadata;
import com.helger.phase4.incoming.AS4IncomingProfileSelectorConstant;
import com.helger.phase4.incoming.AS4IncomingReceiverConfiguration;
import com.helger.phase4.incoming.AS4RequestHandler;
import com.helger.phase4.incoming.IAS4ResponseAbstraction;
import com.helger.phase4.incoming.crypto.AS4IncomingSecurityConfiguration;
import com.helger.phase4.util.Phase4Exception;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Passes HTTP requests to phase4, and answers with the status codes that its servlet would. */
record Receiver(Bdew profile, Keys keys, Application application) implements HttpHandler {

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    serve(exchange, application, this::setUp);
  }

  private void setUp(AS4RequestHandler handler) {
    var security =
        new AS4IncomingSecurityConfiguration()
            .setSigningParams(WsSecurity.signing(new AS4SigningParams()))
            .setDecryptParameterModifier(new WsSecurity());
    handler
        .setCryptoFactorySign(keys.signing)
        .setCryptoFactoryCrypt(keys.decryption)
        .setPModeResolver(profile)
        .setIncomingProfileSelector(new AS4IncomingProfileSelectorConstant(Bdew.PROFILE))
        .setIncomingSecurityConfiguration(security);
  }

  /** setUp gives phase4 a market's keys and P-Modes. */
  static void serve(
      HttpExchange exchange, Application application, Consumer<AS4RequestHandler> setUp)
      throws IOException {
    try (exchange) {
      var response = new Response();
      if (exchange.getRequestMethod().equals("POST")) {
        process(exchange, application, setUp, response);
      } else {
        exchange.getResponseHeaders().set("Allow", "POST");
        response.status = 405;
      }
      response.send(exchange);
    }
  }

  private static void process(
      HttpExchange exchange,
      Application application,
      Consumer<AS4RequestHandler> setUp,
      Response response) {
    var headers = new HttpHeaderMap();
    exchange
        .getRequestHeaders()
        .forEach((name, values) -> values.forEach(value -> headers.addHeader(name, value)));
    try (var handler = new AS4RequestHandler(AS4IncomingMessageMetadata.createForRequest())) {
      setUp.accept(handler);
      handler
          .setIncomingAttachmentFactory(IAS4IncomingAttachmentFactory.DEFAULT_INSTANCE)
          .setIncomingReceiverConfiguration(new AS4IncomingReceiverConfiguration())
          .setProcessorSupplier(() -> new CommonsArrayList<>(application))
          .handleRequest(exchange.getRequestBody(), headers, response);
    } catch (Exception e) {
      LoggerFactory.getLogger(Receiver.class).warn("phase4 gave up on a request", e);
      response.status = e instanceof Phase4Exception ? 400 : 500;
    }
  }

  private static final class Response implements IAS4ResponseAbstraction {
    // phase4 sets no status for XML that it cannot parse. This is its servlet's default.
    private int status = 204;
    private byte[] content;
    private Charset charset;
    private IMimeType type;

    @Override
    public void setContent(byte[] content, Charset charset) {
      this.content = content;
      this.charset = charset;
    }

    @Override
    public void setContent(HttpHeaderMap headers, IHasInputStream stream) {
      throw new UnsupportedOperationException("One-Way/Push has no multipart responses");
    }

    @Override
    public void setMimeType(IMimeType type) {
      this.type = type;
    }

    @Override
    public void setStatus(int status) {
      this.status = status;
    }

    void send(HttpExchange exchange) throws IOException {
      if (content == null) {
        exchange.sendResponseHeaders(status, -1);
        return;
      }
      exchange.getResponseHeaders().set("Content-Type", type.getAsString() + ";charset=" + charset);
      exchange.sendResponseHeaders(status, content.length);
      exchange.getResponseBody().write(content);
    }
  }
}
