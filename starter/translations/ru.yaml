# The words of the site itself, in Russian. They are model-translated, so read them through.
skip: Перейти к содержимому
menu: Сайт
languages: Языки
feed: RSS-лента
minutes: мин чтения
posts: Записи
all-posts: Все записи
untitled: Без названия
read: Читать
tagged: Метка
pages: Страницы
newer: Новее
older: Старее
contents: Содержание
related: Похожие записи
more-posts: Другие записи
archive: Архив
tags: Метки
categories: Рубрики
comments: Комментарии
in-reply-to: в ответ
about: Обо мне
pinned: Закреплено
updated: Обновлено
backlinks: Ссылаются сюда
breadcrumbs: Вы здесь
copy: Копировать
copied: Скопировано
not-found: Страница не найдена
not-found-text: По этому адресу ничего нет.
search: Поиск
results: "Найдено записей: {count}"
one-result: 1 запись
no-results: Нет записей со словами «{query}».
more-results: Ещё результаты
search-failed: Поиск недоступен. Проверьте соединение или обновите страницу.
search-needs-script: Для поиска нужен JavaScript. Все записи есть в архиве.
