package dev.homefree.trials.library;

import dev.homefree.trials.Load;
import java.util.List;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.support.AbstractRefreshableApplicationContext;

/** A context reads its bean factory in a synchronized block. Reported in spring-framework 25081. */
public final class SpringBeans implements Load {
  private static final List<String> BEANS = List.of("mailer", "billing", "search", "audit");

  private static final class Context extends AbstractRefreshableApplicationContext {
    @Override
    protected void loadBeanDefinitions(DefaultListableBeanFactory factory) {
      BEANS.forEach(name -> factory.registerSingleton(name, name));
    }
  }

  private final Context context = new Context();

  public SpringBeans() {
    context.refresh();
  }

  @Override
  public long run(int thread, int turn) {
    String name = BEANS.get(turn & 3);
    return Load.expect(context.getBean(name), name);
  }
}
